#include "morse/gain.h"

#include "morse/likelihood.h"

namespace gr::modemkit::morse
{

namespace
{

// Variances, as shares of the signal's power.
constexpr float wanders[] = {0.001f, 0.02f, 0.1f, 0.4f, 1.5f}; // a second
constexpr float ripple = 0.003f;                               // from one mark to the next
constexpr float least_doubt = 0.006f, most_doubt = 0.5f;
constexpr float first_doubt = 0.15f;
constexpr float least_unevenness = 0.04f;
constexpr float least_fading = 0.08f; // a second

constexpr float piece_cost = 3.5f; // noise seldom adds so much to the SNR of a mark cut in two
constexpr float usual_step_share = 0.05f;

constexpr Tick turn_memory = ticks(2);
constexpr Tick slope_time = ticks(0.3); // for which fading keeps its direction
constexpr Tick glimpse = ticks(0.032);
constexpr float widest_turn_hz = 2.5f, turn_step_hz = 0.08f;
constexpr float least_coherence = 3; // score that a common phase must add
constexpr float steady_odds = 2;     // and that fading must
constexpr float shortfall = 1.05f;   // marks measure weak, since some are misplaced or mere noise

Tick centre(const Gain::Measurement& measurement)
{
    return (measurement.start + measurement.end) / 2;
}

Gaussian combined(Gaussian a, Gaussian b)
{
    const float share = a.variance / (a.variance + b.variance);
    return {a.mean + share * (b.mean - a.mean), share * b.variance};
}

// Weighting each glimpse by its own excess power leaves the gaps out, however many there are.
float rough_power(const Baseband& baseband)
{
    float total = 1e-9f, weighted = 0;
    for (Tick t = baseband.from; t + glimpse <= baseband.to; t += glimpse / 2) {
        const Correlation seen = baseband.correlate(t, t + glimpse);
        const float snr = std::norm(seen.sum) / seen.weight;
        const float weight = std::clamp(snr - 2, 0.0f, 10.0f);
        total += weight;
        weighted += weight * std::sqrt(std::max(snr - 1.5f, 0.0f) / seen.weight);
    }
    return std::max(square(weighted / total), 1e-6f);
}

// The signal-to-noise ratios of equal pieces of a mark, added up.
float piecewise_snr(const Baseband& baseband, const Mark& mark, int pieces)
{
    float snr = 0;
    for (int i = 0; i < pieces; ++i) {
        const Tick length = mark.end - mark.start;
        const Correlation piece = baseband.correlate(mark.start + length * i / pieces,
                                                     mark.start + length * (i + 1) / pieces);
        snr += std::norm(piece.sum) / (piece.weight + 1e-30f);
    }
    return snr;
}

} // namespace

Gain::Gain(const Baseband& baseband, const Marks& marks) : d_origin(baseband.from)
{
    float total = 0, mean = 0, noise = 0;
    std::vector<float> advantages; // the LLR of each dah in halves, against whole
    for (const Mark& mark : marks) {
        if (mark.start < baseband.from || mark.end > baseband.to)
            continue;
        const Correlation seen = baseband.correlate(mark.start, mark.end);
        const float power = std::norm(seen.gain()), variance = 1 / seen.weight + ripple * power;
        const float whole = power * seen.weight, halves = piecewise_snr(baseband, mark, 2);
        const float snr = std::max(
            {whole, halves - piece_cost, piecewise_snr(baseband, mark, 4) - 3 * piece_cost});
        const float strength = std::sqrt(std::max(snr - 0.5f, 0.0f) / seen.weight);
        if (mark.element == Element::dah)
            advantages.push_back(halves - whole - quick_log(1 + 3 * halves) / 2);
        d_phasor.measurements.push_back({mark.start, mark.end, {seen.gain(), variance}});
        d_strength.measurements.push_back({mark.start, mark.end, {strength, variance}});
        d_power += mark.length() * square(strength);
        total += mark.length();
    }
    if (!(d_power > 0)) {
        d_power = rough_power(baseband);
        d_phasor = d_strength = {};
        return;
    }
    d_power /= total;
    for (const Measurement& each : d_strength.measurements)
        mean += (each.end - each.start) * each.seen.mean.real() / total,
            noise += (each.end - each.start) * each.seen.variance / 2 / total;
    d_unevenness = 1 - (square(mean) + noise) / d_power;
    d_strength.fit(d_power, 1);
    fit_phase_steps(advantages);

    d_turn = find_turn();
    for (Measurement& each : d_phasor.measurements)
        each.seen.mean *= std::polar(1.0f, -d_turn * (centre(each) - d_origin));
    d_phasor.fit(d_power, 2);
    test_phases(baseband);
}

// Expectation-maximisation of the share of marks that have a step.
void Gain::fit_phase_steps(const std::vector<float>& advantages)
{
    float share = 0.1f;
    for (int round = 0; round < 4; ++round) {
        float stepped = usual_step_share;
        for (const float advantage : advantages)
            stepped += share / (share + (1 - share) * std::exp(-std::max(advantage, -20.0f)));
        share = stepped / (advantages.size() + 1);
    }
    d_phase_step_cost = std::max(0.0f, std::log((1 - share) / share));
}

// The mistuning at which marks within a few seconds of each other add up best.
float Gain::find_turn() const
{
    constexpr int steps = widest_turn_hz / turn_step_hz;
    constexpr float step = 2 * M_PI * turn_step_hz / tick_rate;
    std::array<Complex, 2 * steps + 1> sums{};
    std::array<float, 2 * steps + 1> agreement{};
    Tick previous = d_origin;
    for (const Measurement& each : d_phasor.measurements) {
        const float lapse = centre(each) - previous;
        const Complex weighted = each.seen.mean / each.seen.variance * amplitude();
        const Complex increment = std::polar(1.0f, step * lapse);
        Complex carry = std::polar(std::exp(-lapse / turn_memory), -steps * step * lapse);
        for (int i = 0; i <= 2 * steps; ++i, carry *= increment) {
            sums[i] *= carry;
            agreement[i] += (sums[i] * std::conj(weighted)).real();
            sums[i] += weighted;
        }
        previous = centre(each);
    }
    return (std::max_element(agreement.begin(), agreement.end()) - agreement.begin() - steps) *
           step;
}

void Gain::test_phases(const Baseband& baseband)
{
    d_is_coherent = true; // so that at() gives phasors
    float advantage = 0;
    for (const Measurement& each : d_phasor.measurements) {
        const Correlation seen = baseband.correlate(each.start, each.end);
        const auto [strength, phasor] = at(centre(each));
        const float energy = std::norm(seen.sum);
        const float along = (seen.sum * std::conj(phasor.mean)).real();
        const float with =
            coherent_llr(energy, seen.weight, along, std::norm(phasor.mean), phasor.variance);
        const float without =
            noncoherent_llr(energy, seen.weight, strength.mean.real(), strength.variance);
        advantage += std::max(with - without, -phase_jump_cost);
        d_llr += without;
    }
    d_is_coherent = advantage > least_coherence;
    d_llr += d_is_coherent ? advantage : 0;
}

Expectation Gain::at(Tick tick) const
{
    const auto bounded = [&](Gaussian belief) {
        belief.mean *= shortfall;
        belief.variance = std::min(belief.variance, most_doubt * d_power);
        belief.variance += least_doubt * std::norm(belief.mean);
        return belief;
    };
    const Gaussian strength = bounded(d_strength.at(tick, {amplitude(), first_doubt * d_power}));
    if (!d_is_coherent)
        return {strength, {}};
    Gaussian phasor = bounded(d_phasor.at(tick, {0, d_power}));
    phasor.mean *= std::polar(1.0f, d_turn * (tick - d_origin));
    return {strength, phasor};
}

bool Gain::is_uneven() const
{
    return d_unevenness > least_unevenness;
}

// Fading is smooth: what looks like a random step from mark to mark is a slope within one.
float Gain::slope_variance() const
{
    const float wander = d_is_coherent ? d_phasor.wander : 2 * d_strength.wander;
    return wander * tick_rate > least_fading * d_power ? wander / slope_time : 0;
}

void Gain::Smoother::fit(float power, float dimensions)
{
    float best = impossible, chosen = 0;
    for (const float share : wanders) {
        wander = share * power / tick_rate;
        const float odds = share == wanders[0] ? steady_odds : 0;
        if (const float score = filter(+1, dimensions, forward) + odds; score > best)
            best = score, chosen = wander;
    }
    wander = chosen;
    filter(+1, dimensions, forward);
    filter(-1, dimensions, backward);
}

// Returns how well each mark was predicted by those before it.
float Gain::Smoother::filter(int direction, float dimensions, std::vector<Gaussian>& beliefs) const
{
    const int count = measurements.size(), first = direction > 0 ? 0 : count - 1;
    beliefs.resize(count);
    beliefs[first] = measurements[first].seen;
    float score = 0;
    for (int k = first + direction; 0 <= k && k < count; k += direction) {
        const Gaussian seen = measurements[k].seen;
        Gaussian belief = beliefs[k - direction];
        belief.variance +=
            wander * std::abs(centre(measurements[k]) - centre(measurements[k - direction]));
        const float spread = belief.variance + seen.variance;
        score -= std::norm(seen.mean - belief.mean) / spread + dimensions / 2 * quick_log(spread);
        beliefs[k] = combined(belief, seen);
    }
    return score;
}

Gaussian Gain::Smoother::at(Tick tick, Gaussian otherwise) const
{
    const int count = measurements.size();
    const auto is_over = [&](const Measurement& each) { return each.end <= tick; };
    int after = std::partition_point(measurements.begin(), measurements.end(), is_over) -
                measurements.begin();
    const int before = after - 1;
    after += after < count && measurements[after].start <= tick;
    const auto carried = [&](const std::vector<Gaussian>& beliefs, int k) {
        return Gaussian{beliefs[k].mean,
                        beliefs[k].variance + wander * std::abs(tick - centre(measurements[k]))};
    };
    if (before < 0)
        return after < count ? carried(backward, after) : otherwise;
    const Gaussian earlier = carried(forward, before);
    return after < count ? combined(earlier, carried(backward, after)) : earlier;
}

} // namespace gr::modemkit::morse
