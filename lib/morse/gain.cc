#include "morse/gain.h"

#include "morse/mark_scores.h"

namespace gr::modemkit::morse
{

namespace
{

// Variances, as shares of the signal's power.
constexpr float wanders[] = {0.001f, 0.02f, 0.1f, 0.4f, 1.5f}; // a second
constexpr float ripple = 0.003f;                               // from one mark to the next
constexpr float least_doubt = 0.006f, most_doubt = 0.5f;
constexpr float first_doubt = 0.15f;
constexpr float least_fading = 0.08f; // a second

constexpr Tick turn_memory = ticks(2);
constexpr Tick slope_time = ticks(0.3); // for which fading keeps its direction
constexpr Tick glimpse = ticks(0.032);
constexpr float widest_turn_hz = 2.5f, turn_step_hz = 0.08f;
constexpr float least_coherence = 3; // score that a common phase must add
constexpr float steady_odds = 2;     // and that fading must
constexpr float shortfall = 1.05f;   // marks measure weak, since some are misplaced or mere noise

Tick centre(const Gain::Sighting& sighting)
{
    return (sighting.start + sighting.end) / 2;
}

Belief combined(Belief a, Belief b)
{
    const float share = a.variance / (a.variance + b.variance);
    return {a.mean + share * (b.mean - a.mean), share * b.variance};
}

} // namespace

// Weighting each glimpse by its own excess power leaves the gaps out, however many there are.
Gain::Gain(const Strip& strip, Tick from) : d_origin(strip.from)
{
    float total = 1e-9f, weighted = 0;
    for (Tick t = from; t + glimpse <= strip.to; t += glimpse / 2) {
        const Look look = strip.look(t, t + glimpse);
        const float snr = std::norm(look.sum) / look.weight;
        const float weight = std::clamp(snr - 2, 0.0f, 10.0f);
        total += weight;
        weighted += weight * std::sqrt(std::max(snr - 1.5f, 0.0f) / look.weight);
    }
    d_power = std::max(square(weighted / total), 1e-6f);
}

Gain::Gain(const Strip& strip, const Marks& marks) : d_origin(strip.from)
{
    float total = 0;
    for (const Mark& mark : marks) {
        if (mark.start < strip.from || mark.end > strip.to)
            continue;
        const Look look = strip.look(mark.start, mark.end);
        const float power = std::norm(look.gain()), variance = 1 / look.weight + ripple * power;
        const float strength = std::sqrt(std::max(power - 0.5f / look.weight, 0.0f));
        d_phasor.sightings.push_back({mark.start, mark.end, {look.gain(), variance}});
        d_strength.sightings.push_back({mark.start, mark.end, {strength, variance}});
        d_power += mark.length() * square(strength);
        total += mark.length();
    }
    if (!(d_power > 0)) {
        *this = Gain(strip, strip.from);
        return;
    }
    d_power /= total;
    d_strength.fit(d_power, 1);

    d_turn = find_turn();
    for (Sighting& each : d_phasor.sightings)
        each.seen.mean *= std::polar(1.0f, -d_turn * (centre(each) - d_origin));
    d_phasor.fit(d_power, 2);
    d_is_coherent = true; // so that at() gives phasors for the test
    d_is_coherent = phases_agree(strip);
}

// The mistuning at which marks within a few seconds of each other add up best.
float Gain::find_turn() const
{
    constexpr int steps = widest_turn_hz / turn_step_hz;
    constexpr float step = 2 * M_PI * turn_step_hz / tick_rate;
    std::array<Complex, 2 * steps + 1> sums{};
    std::array<float, 2 * steps + 1> agreement{};
    Tick previous = d_origin;
    for (const Sighting& each : d_phasor.sightings) {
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

bool Gain::phases_agree(const Strip& strip) const
{
    float advantage = 0;
    for (const Sighting& each : d_phasor.sightings) {
        const Look look = strip.look(each.start, each.end);
        const auto [strength, phasor] = at(centre(each));
        const float energy = std::norm(look.sum);
        const float along = (look.sum * std::conj(phasor.mean)).real();
        const float with =
            coherent_score(energy, look.weight, along, std::norm(phasor.mean), phasor.variance);
        const float without =
            plain_score(energy, look.weight, strength.mean.real(), strength.variance);
        advantage += std::max(with - without, -phase_jump_cost);
    }
    return advantage > least_coherence;
}

Expectation Gain::at(Tick tick) const
{
    const auto bounded = [&](Belief belief) {
        belief.mean *= shortfall;
        belief.variance = std::min(belief.variance, most_doubt * d_power);
        belief.variance += least_doubt * std::norm(belief.mean);
        return belief;
    };
    const Belief strength = bounded(d_strength.at(tick, {amplitude(), first_doubt * d_power}));
    if (!d_is_coherent)
        return {strength, {}};
    Belief phasor = bounded(d_phasor.at(tick, {0, d_power}));
    phasor.mean *= std::polar(1.0f, d_turn * (tick - d_origin));
    return {strength, phasor};
}

// Fading is smooth: what looks like a random step from mark to mark is a slope within one.
float Gain::slope_variance() const
{
    const float wander = d_is_coherent ? d_phasor.wander : 2 * d_strength.wander;
    return wander * tick_rate > least_fading * d_power ? wander / slope_time : 0;
}

void Gain::Walk::fit(float power, float dimensions)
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
float Gain::Walk::filter(int direction, float dimensions, std::vector<Belief>& beliefs) const
{
    const int count = sightings.size(), first = direction > 0 ? 0 : count - 1;
    beliefs.resize(count);
    beliefs[first] = sightings[first].seen;
    float score = 0;
    for (int k = first + direction; 0 <= k && k < count; k += direction) {
        const Belief seen = sightings[k].seen;
        Belief belief = beliefs[k - direction];
        belief.variance +=
            wander * std::abs(centre(sightings[k]) - centre(sightings[k - direction]));
        const float spread = belief.variance + seen.variance;
        score -= std::norm(seen.mean - belief.mean) / spread + dimensions / 2 * quick_log(spread);
        beliefs[k] = combined(belief, seen);
    }
    return score;
}

Belief Gain::Walk::at(Tick tick, Belief otherwise) const
{
    const int count = sightings.size();
    const auto is_over = [&](const Sighting& each) { return each.end <= tick; };
    int after =
        std::partition_point(sightings.begin(), sightings.end(), is_over) - sightings.begin();
    const int before = after - 1;
    after += after < count && sightings[after].start <= tick;
    const auto carried = [&](const std::vector<Belief>& beliefs, int k) {
        return Belief{beliefs[k].mean,
                      beliefs[k].variance + wander * std::abs(tick - centre(sightings[k]))};
    };
    if (before < 0)
        return after < count ? carried(backward, after) : otherwise;
    const Belief earlier = carried(forward, before);
    return after < count ? combined(earlier, carried(backward, after)) : earlier;
}

} // namespace gr::modemkit::morse
