// A stretch of the input, tuned and filtered, with each tick weighted by how little noise it has.
// Running sums make it a matched filter for a mark of any length.
#pragma once

#include "morse/history.h"

namespace gr::modemkit::morse
{

// Over a span: the sum of the weights, and that of the weighted samples.
struct Look {
    Complex sum;
    float weight;

    Complex gain() const { return sum / weight; }
};

// However clean a signal, it is not believed beyond this SNR in a dit. Otherwise clicks, ripple
// and echoes would outweigh all that is known about timing. Speeds are compared at a lower one.
constexpr float reading_snr = 60, comparing_snr = 20;

struct Tuning {
    float hz;
    float dit;           // ticks: the filter is made to suit
    float noise;         // the usual power of a tick's
    bool wavers = false; // the pitch moves within marks, from chirp, flutter or fast drift
};

class Strip
{
public:
    Strip(const History& history, Tick first, Tuning tuning, float most_snr = reading_snr);

    // Takes another's weights and scale, so that scores on the two can be compared.
    void weigh_as(const Strip& other);

    // Outside the strip, nothing is known: the weights are zero.
    Look look(Tick start, Tick stop) const
    {
        const std::size_t a = place(start), b = place(stop);
        return {Complex(d_sums[b] - d_sums[a]), float(d_weight_sums[b] - d_weight_sums[a])};
    }

    float noise_between(const Marks& marks) const; // as the constructor takes it; 0 if unknown
    bool seems_to_waver() const;
    float mistuning_hz(const Marks& marks) const;
    float carrier_score(Tick start, Tick stop) const; // how well a steady tone explains a span

    // Samples are divided by this, which keeps every input level within the range of a float.
    float scale() const { return d_scale; }

    const Tick from, to;

private:
    std::size_t place(Tick tick) const { return std::clamp(tick, from, to) - from; }
    void tune(const History& history, Tuning tuning);
    void weigh(const History& history, float noise, float most_snr);
    std::vector<Complex> loud_turns() const;
    void straighten();
    void accumulate();

    float d_dit, d_scale = 1, d_noise = 0;
    float d_straightened_hz = 0; // on average
    std::vector<Complex> d_samples;
    std::vector<float> d_weights;
    std::vector<std::complex<double>> d_sums;
    std::vector<double> d_weight_sums;
};

} // namespace gr::modemkit::morse
