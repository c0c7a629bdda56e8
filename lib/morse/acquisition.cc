#include "morse/acquisition.h"

#include "morse/squelch.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr float same_speed = 0.1f;
constexpr Tick latest = ticks(1.5); // in which a drifting signal still makes a line

// Until the speed is known, each filter is made for this one.
constexpr float matched_wpm = 35, energy_wpm = 25;

// Of a signal that makes no line over all the undecided part.
std::optional<float> find_unsteady(const Context& context, float lowest_hz, float highest_hz)
{
    const History& history = context.history;
    const Tick now = history.now();
    if (const auto line =
            find_line(history, std::max(context.from, now - latest), now, lowest_hz, highest_hz))
        return line->hz;
    return find_hump(history, context.from, lowest_hz, highest_hz);
}

std::optional<EnergyDetector> suitable_energy_detector(const Context& context, float hz)
{
    if (!context.allows_energy_detector(hz))
        return {};
    EnergyDetector energy(context.history, context.from, {Detection::energy, hz, 0},
                          dit_at(energy_wpm), {});
    if (!context.prefers_energy_detector(energy.describe(energy.loud_moments(), energy.signal()),
                                         true))
        return {};
    return energy;
}

} // namespace

// Where both detectors have something to say, the one that finds it more like Morse is taken.
std::optional<Hypothesis> Acquisition::propose(const Context& context,
                                               const std::optional<Hypothesis>& known,
                                               const std::optional<Line>& line, float lowest_hz,
                                               float highest_hz) const
{
    const History& history = context.history;
    const auto hz = line ? line->hz : find_unsteady(context, lowest_hz, highest_hz);
    if (!hz)
        return {};

    std::optional<Hypothesis> plain;
    if (const auto energy = suitable_energy_detector(context, *hz)) {
        plain = fit(context, known, *energy, energy->signal());
        if (!plain)
            return {};
        if (plain->signal.detection == Detection::matched_filter)
            plain.reset();
        else if (plain->findings.quality == Quality::pure)
            return plain;
    }
    if (!line)
        return plain;

    const float dit = std::max(context.range.shortest_dit, dit_at(matched_wpm));
    Signal signal{Detection::matched_filter, line->hz, line->noise};
    const MatchedFilter matched(Baseband(history, context.from, signal, dit, comparing_snr), signal,
                                {});
    signal.power = matched.measure({}).power;
    const auto sensitive = fit(context, known, matched, signal);
    return plain && sensitive && margin(*plain) > margin(*sensitive) ? plain : sensitive;
}

std::optional<Hypothesis> Acquisition::fit(const Context& context,
                                           const std::optional<Hypothesis>& known,
                                           const Detector& detector, const Signal& signal) const
{
    Hypothesis hypothesis(signal, d_search.best_dit(detector, context.from, context.history.now()));
    const auto is_known = [&] { return known && known->resembles(hypothesis); };
    const int rounds = context.settings.learning_rounds;
    for (int round = 1; round <= rounds && !is_known(); ++round) {
        hypothesis.read(context, round == rounds ? Depth::elements : Depth::timing);
        if (against_noise(hypothesis.pending) <= 0) // a carrier or noise teaches nothing
            break;
    }
    if (is_known())
        return {};
    hypothesis.is_familiar =
        known && std::abs(hypothesis.fist.unit / known->fist.unit - 1) < same_speed;
    return hypothesis;
}

} // namespace gr::modemkit::morse
