// An FM demodulator for weak bursts that may be off frequency: I/Q at 28.8 kHz to hertz at 9.6 kHz.
//
// It finds each burst's carrier and centres a narrow filter on it. Where the filtered signal dips,
// its phase can slip a whole turn, which is heard as a click; so those samples count for less. A
// strong carrier needs none of that, and gets a wide filter, which passes any deviation.
#pragma once

#include "packet/lanes.h"

#include <optional>

namespace gr::modemkit::packet
{

class Discriminator
{
public:
    static constexpr int decimation = 3;
    static constexpr int iq_rate = decimation * sample_rate;
    static constexpr int block_length = 144; // 5 ms
    static constexpr int blocks = 9;         // in which the carrier is measured, around the middle
    static constexpr int taps = 31;
    static constexpr int delay = blocks / 2 * block_length + taps / 2; // samples

    Discriminator();

    void process(const std::complex<float>* samples, std::size_t count, std::vector<float>& hertz);

private:
    using Complex = std::complex<float>;

    struct Block {
        std::array<Complex, block_length> samples;
        Complex autocorrelation;     // at a lag of one sample
        double power, power_squared; // means
    };
    using Taps = std::array<float, taps>;

    static Taps low_pass(float half_width_hz);
    static void measure(Block& block);
    std::optional<float> find_carrier() const;
    bool is_strong() const;
    void demodulate(const Block& block, float carrier, const Taps& filter,
                    std::vector<float>& hertz);

    Taps d_narrow, d_wide;
    std::array<Block, blocks> d_blocks{}; // oldest first
    int d_filled = 0;                     // of the newest block
    Complex d_mixer = 1;
    std::array<Complex, taps - 1 + block_length> d_mixed{}; // old samples, then the block
    Complex d_last = 0;                                     // filtered sample
    std::array<float, 4 + block_length> d_turns{};          // old ones, then the block's
};

} // namespace gr::modemkit::packet
