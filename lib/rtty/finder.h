// Finds frequency-shift keying by the negative correlation of its tones' envelopes: one rises
// whenever the other falls. Carriers, Morse, PSK31 and static have no such pair of frequencies.
#pragma once

#include "common/simd.h"
#include "rtty/history.h"

#include <vector>

namespace gr::modemkit::rtty
{

struct TonePair {
    double low, high; // Hz
    float strength;   // the covariance of the two envelopes' changes, negated
    float noise;      // roughly, as power in 1 Hz
    bool is_plain;    // the last second alone shows it

    double centre() const { return (low + high) / 2; }
    double shift() const { return high - low; }
};

class Finder
{
public:
    static constexpr double block_seconds = 0.256;
    static constexpr int high_rate = 8000, low_rate = 1000; // the two that it can take

    Finder(int rate, double lowest_hz, double highest_hz);

    // Takes in the last `block_seconds` of the history.
    void add_block(const History& history);
    void forget();

    // Those that stand so many standard deviations above what noise gives, the strongest first.
    // No two share a tone.
    std::vector<TonePair> pairs(float least_significance) const;

private:
    static constexpr int frames = 32; // in a block
    using Series = simd::Reals<frames>;

    // Exponential averages over blocks.
    struct Average {
        float weight;                   // of the newest block
        std::vector<float> correlation; // by lower bin and shift, negated
        std::vector<float> change;      // by bin: the power of the envelope's changes
        float squared_weights = 0;      // noise's correlation varies by so much of one block's
    };

    template <int Size>
    void measure_envelopes(const History& history);
    void correlate();
    void collect(const Average& average, float least, std::vector<TonePair>& found) const;
    float noise_between(int low_bin, int high_bin) const;

    int d_rate, d_first_bin, d_bins;
    std::vector<float> d_window;
    std::vector<std::array<float, 2 * frames>> d_envelopes; // by bin: this block and the last
    std::array<Average, 2> d_averages;                      // short and long
};

} // namespace gr::modemkit::rtty
