// The matched filters. Each tone is mixed down to 0 Hz, freed of its neighbours and integrated over
// each step. The mean of a stretch weights each step by the inverse of its noise.
#pragma once

#include "rtty/history.h"

#include <vector>

namespace gr::modemkit::rtty
{

// What one tone's filter gave over a stretch of time.
struct Observation {
    Complex mean;
    float noise;  // the variance of `mean`
    float signal; // the power that either tone is expected to have when it is on
    float bits;   // the stretch's length
};

class ToneFilters
{
public:
    static constexpr int kept_steps = 1024;

    // Step 0 starts at `start`, in seconds. No transmitter fits the model exactly, so the noise in
    // 1 Hz is taken to be at least the power of the moment over `greatest_snr_hz`. That also bounds
    // what a crash of static can do.
    ToneFilters(int rate, ByTone<double> hz, double baud, double start, float greatest_snr_hz);

    // Makes one more step from the history, if it reaches that far. `noise` is power in 1 Hz.
    bool advance(const History& history, ByTone<double> hz, ByTone<float> noise);

    Step end() const { return d_end; } // the first that is not made
    double time_of(Step step) const { return d_start + step * d_step_seconds; }
    double tuning_at(Tone tone, Step step) const { return at(step).hz[tone]; }
    // The power in both filters before integration, half a bit after a step. As noise, it would
    // leave `noise_share` of itself in one tone's bit.
    float wide_power(Step step) const { return at(step + steps_per_bit / 2).wide_power; }
    float noise_share() const { return d_baud / d_bandwidth; }
    Observation observe(Tone tone, Step from, Step to) const;
    const Observation& observe_bit(Tone tone, Step from) const
    {
        return at(from + steps_per_bit - 1).last_bit[tone];
    }

private:
    struct Slice {
        ByTone<Complex> weighted; // the integral over this step, over the noise
        ByTone<float> weight;
        ByTone<double> hz;
        float signal, wide_power;
        ByTone<Observation> last_bit; // which ends with this step
    };

    const Slice& at(Step step) const { return d_slices[step & (kept_steps - 1)]; }
    void filter_sample(const History& history, ByTone<double> hz);
    void store_step(ByTone<double> hz, ByTone<float> noise);

    int d_rate, d_decimation;
    double d_baud, d_start, d_step_seconds;
    bool d_overlap;
    float d_greatest_snr_hz;
    float d_bandwidth;         // Hz, of both filters together
    std::vector<float> d_taps; // each twice, for the real and the imaginary part
    std::int64_t d_next_input;
    ByTone<std::complex<double>> d_oscillator{1, 1}, d_turn;
    ByTone<double> d_tuning{NAN, NAN};
    ByTone<std::vector<Complex>> d_mixed;

    // The filtered samples either side of the one that is being integrated, the oldest first.
    static constexpr int reach = 16;
    std::array<ByTone<Complex>, 2 * reach> d_filtered{};
    std::array<float, 2 * reach> d_both_powers{}, d_lesser_powers{};
    double d_integrated_until;    // s
    ByTone<Complex> d_integral{}; // since the last step, in bits
    float d_lasting_power = 0;
    int d_filtered_count = 0;

    std::vector<Slice> d_slices;
    Step d_end = 0;
};

inline Observation ToneFilters::observe(Tone tone, Step from, Step to) const
{
    const float bits = float(to - from) / steps_per_bit;
    Complex weighted = 0;
    float weight = 0;
    for (Step step = from; step < to; ++step) {
        weighted += at(step).weighted[tone];
        weight += at(step).weight[tone];
    }
    return {weighted / weight, 1 / weight, at(to - 1).signal, bits};
}

} // namespace gr::modemkit::rtty
