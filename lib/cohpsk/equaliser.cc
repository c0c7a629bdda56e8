#include "cohpsk/equaliser.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

constexpr float width_memory = 0.97f; // a frame: 2.7 s

// What follows an over must not dilute the gains of its last frame. In a long fade all rows have
// this weight, so they still count.
constexpr float unheard_weight = 0.1f;

constexpr float snr_memory_frames = 12;
constexpr float snr_bandwidth_hz = 3000;
constexpr float lowest_snr = 1e-3f;

// One frame's rows beside what its gains and decisions say that they should have been.
class Fit
{
public:
    explicit Fit(const PerCarrier& weights) : d_weights(weights) {}

    MODEMKIT_INLINE void add(const Row& row, const Row& gain, const Row& symbol)
    {
        const Row fitted = gain * symbol;
        // Doubt about a symbol is part of the error to be expected.
        d_residue += norm(row - fitted) + norm(gain) * (1 - norm(symbol));
        d_power += norm(gain);
        d_skew += (d_last_row * conj(fitted) - row * conj(d_last_fitted)).re;
        d_last_row = row;
        d_last_fitted = fitted;
    }

    PerCarrier residue() const { return d_residue / rows_per_frame; }

    // The sum of the carriers' signal-to-noise ratios.
    float snr() const { return sum(d_power * d_weights) / rows_per_frame; }

    // Mueller and Muller's detector: a row read late holds more of the next symbol than of the
    // last. The raised cosine crosses zero with a slope of pi/4 on each side.
    float rows_late() const
    {
        constexpr float slope = (rows_per_frame - 1) * two_pi / 4;
        return sum(d_skew * d_weights) / (slope * (snr() + lanes));
    }

private:
    PerCarrier d_weights, d_residue{}, d_power{}, d_skew{};
    Row d_last_row{}, d_last_fitted{};
};

// Bits fill one carrier before the next.
void store(const Decision& decision, int data_row, Frame& frame)
{
    const Row symbols = decision.combined * (1 / (decision.snr + 1e-3f));
    for (int c = 0; c < carriers_per_copy; ++c) {
        const int index = c * data_rows + data_row;
        frame.symbols[index] = symbols[c];
        frame.soft_bits[2 * index] = decision.first_bit[c];
        frame.soft_bits[2 * index + 1] = decision.second_bit[c];
    }
}

} // namespace

Equaliser::Equaliser(const Carriers& carriers, const Levels& levels, const Pilots& first)
    : d_carriers(carriers), d_levels(levels), d_paths(carriers, levels.weights())
{
    put_pilots(first, 1);
}

void Equaliser::put_pilots(const Pilots& pilots, float weight)
{
    for (int i = 0; i < pilot_rows; ++i) {
        const int row = rows - pilot_rows + i;
        d_rows[row] = d_levels.limit(pilots[i]);
        d_raw_estimates[row] = {d_rows[row] * d_carriers.pilots[i], weight};
    }
}

Row Equaliser::gain_at(int row, int width_index) const
{
    return d_paths.clean(d_smoother.estimate(d_raw_estimates, row, width_index));
}

Decision Equaliser::decide(int row, const Row& gain)
{
    const Decision decision(d_rows[row], gain, d_levels.weights());
    d_raw_estimates[row].gain = d_rows[row] * conj(decision.expected);
    return decision;
}

void Equaliser::decide_frame(int first_row, float weight)
{
    for (int row = first_row; row < first_row + data_rows; ++row) {
        decide(row, gain_at(row, d_width_index));
        d_raw_estimates[row].weight = weight;
    }
}

void Equaliser::learn_paths()
{
    Row total{};
    for (int row = latest_data - pilot_rows; row < latest_data + data_rows; ++row)
        total += d_raw_estimates[row].gain;
    d_paths.learn(total * (1 / std::sqrt(float(rows_per_frame))), d_levels.weights());
}

// The best width is the one that has lately predicted the pilots best from the rows around them.
void Equaliser::choose_width()
{
    for (std::size_t i = 0; i < d_width_errors.size(); ++i) {
        d_width_errors[i] *= width_memory;
        for (int row = final_data - pilot_rows; row < final_data; ++row)
            d_width_errors[i] +=
                sum(norm(d_raw_estimates[row].gain - gain_at(row, i)) * d_levels.weights());
    }
    const auto best = std::min_element(d_width_errors.begin(), d_width_errors.end());
    d_width_index = best - d_width_errors.begin();
}

MODEMKIT_SIMD void Equaliser::add(const Data& data, const Pilots& pilots, bool heard)
{
    std::copy(d_rows.begin() + rows_per_frame, d_rows.end(), d_rows.begin());
    std::copy(d_raw_estimates.begin() + rows_per_frame, d_raw_estimates.end(),
              d_raw_estimates.begin());
    for (int i = 0; i < data_rows; ++i) {
        d_rows[latest_data + i] = d_levels.limit(data[i]);
        d_raw_estimates[latest_data + i] = {};
    }
    const float weight = heard ? 1 : unheard_weight;
    put_pilots(pilots, weight);

    decide_frame(latest_data, weight);
    for (int first = latest_data - rows_per_frame; first > final_data; first -= rows_per_frame)
        decide_frame(first, d_raw_estimates[first].weight);
    learn_paths();
}

MODEMKIT_SIMD float Equaliser::finish(Frame& frame)
{
    choose_width();
    Fit fit(d_levels.weights());
    for (int i = 0; i < pilot_rows; ++i) {
        const int row = final_data - pilot_rows + i;
        fit.add(d_rows[row], gain_at(row, d_width_index), {d_carriers.pilots[i], 0});
    }
    for (int i = 0; i < data_rows; ++i) {
        const Row gain = gain_at(final_data + i, d_width_index);
        const Decision decision = decide(final_data + i, gain);
        fit.add(d_rows[final_data + i], gain, decision.expected);
        store(decision, i, frame);
    }
    d_levels.learn_noise(fit.residue());

    d_frames = std::min(d_frames + 1, snr_memory_frames);
    d_snr += (fit.snr() * baud / snr_bandwidth_hz - d_snr) / d_frames;
    frame.snr_db = 10 * std::log10(std::max(d_snr, lowest_snr));
    return fit.rows_late();
}

MODEMKIT_SIMD Row Equaliser::pilot_turn() const
{
    const auto pair_before = [&](int row) {
        return d_raw_estimates[row - 2].gain + d_raw_estimates[row - 1].gain;
    };
    return pair_before(rows) * conj(pair_before(latest_data)) * d_levels.weights();
}

} // namespace gr::modemkit::cohpsk
