// A stretch of the input, tuned and filtered, with each tick weighted by how little noise it has.
// Running sums make it a matched filter for a mark of any length.
#pragma once

#include "morse/detector.h"
#include "morse/history.h"

namespace gr::modemkit::morse
{

// Over a span: the sum of the weights, and that of the weighted samples.
struct Correlation {
    Complex sum;
    float weight;

    Complex gain() const { return sum / weight; }
};

// However clean a signal, it is not believed beyond this SNR in a dit. Otherwise clicks, ripple
// and echoes would outweigh all that is known about timing. Speeds are compared at a lower one.
constexpr float reading_snr = 60, comparing_snr = 20;

class Baseband
{
public:
    // The filter is made to suit a `dit` of so many ticks.
    Baseband(const History& history, Tick first, const Signal& signal, float dit,
             float most_snr = reading_snr);

    // Takes another's weights and scale, so that scores on the two can be compared.
    void weigh_as(const Baseband& other);

    // Outside the stretch, nothing is known: the weights are zero.
    Correlation correlate(Tick start, Tick stop) const
    {
        const std::size_t a = place(start), b = place(stop);
        return {Complex(d_sums[b] - d_sums[a]), float(d_weight_sums[b] - d_weight_sums[a])};
    }

    float noise_between(const Marks& marks) const; // as the constructor takes it; 0 if unknown
    float mistuning_hz(const Marks& marks) const;

    // Samples are divided by this, which keeps every input level within the range of a float.
    float scale() const { return d_scale; }

    float dit() const { return d_dit; }

    const Tick from, to;

private:
    std::size_t place(Tick tick) const { return std::clamp(tick, from, to) - from; }
    void tune(const History& history, float hz);
    void weigh(const History& history, const Signal& signal, float most_snr);
    float turn_within(const Marks& marks, Tick longest_lag, float& information) const;
    void accumulate();

    float d_dit, d_scale = 1, d_noise = 0;
    std::vector<Complex> d_samples;
    std::vector<float> d_weights, d_splatter;
    std::vector<std::complex<double>> d_sums;
    std::vector<double> d_weight_sums;
};

} // namespace gr::modemkit::morse
