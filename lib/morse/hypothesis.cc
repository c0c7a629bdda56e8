#include "morse/hypothesis.h"

#include "morse/lines.h"
#include "morse/segmentation.h"
#include "morse/trellis.h"

#include <utility>

namespace gr::modemkit::morse
{

namespace
{

constexpr std::size_t most_settled = 200;
constexpr float run_up_letters = 5; // the run-up is at least as long as so many take
constexpr float coarse_frames = 3.8f, usual_frames = 6.3f, fine_frames = 7; // in a dit, at least
constexpr float weak_snr = 14; // in a dit: below it, a longer run-up and finer frames pay
constexpr float blur_dits = 0.25f;
constexpr float trust_in_machines = 1.2f; // they never slip, so their timing counts for more

constexpr float language_slack = 6; // the most that it may overrule the signal by

constexpr Tick assess_seldom = ticks(2.4); // for an easy signal
constexpr float clear_snr = 30;            // in a dit: below it, a signal is faint
constexpr float hopping_hz = 12; // from mark to mark: multi-tone FSK, not a wandering carrier
constexpr float pure_hz = 5, pure_fading = 0.2f, pure_contrast = 60;
constexpr float crowded_noise = 2.5f; // behind the wide filter, over that behind the narrow one

float score_from(const Marks& marks, std::size_t first)
{
    float score = 0;
    for (std::size_t k = first; k < marks.size(); ++k)
        score += marks[k].llr + marks[k].prior;
    return score;
}

// The signal's own is that of the last marks, which may already be those of an answer.
void measure_pitches(const Baseband& baseband, float tuned_hz, Marks& marks)
{
    Marks character;
    for (Mark& mark : marks) {
        character.push_back(mark);
        if (mark.ends_character)
            mark.hz = tuned_hz + baseband.mistuning_hz(std::exchange(character, {}));
    }
}

} // namespace

// Its wide filter would read a neighbour too, and its pitch would follow one.
bool Context::allows_energy_detector(float hz) const
{
    return !settings.leaves_neighbours || stands_alone(history, from, hz);
}

// It reads the input as it was heard, so a steady signal is better off behind the canceller.
bool Context::prefers_energy_detector(const Impairments& found, bool is_in_use) const
{
    return found.suits_energy_detector(is_in_use) &&
           (!settings.leaves_neighbours || found.is_unsteady(is_in_use));
}

bool Hypothesis::is_clear() const
{
    return signal.snr_in(fist.unit) > clear_snr;
}

bool Hypothesis::is_weak() const
{
    return signal.snr_in(fist.unit) < weak_snr;
}

Tick Hypothesis::first_needed(const Context& context) const
{
    if (settled.empty())
        return context.from;
    const Tick wanted =
        std::min(context.from, settled.back().end) -
        (is_weak() ? 2 : 1) * std::max<Tick>(is_easy() ? 0 : context.settings.run_up,
                                             run_up_letters * (10 + fist.letter.usual) * fist.unit);
    const Tick kept = context.history.now() - History::span + ticks(1);
    return std::min(context.from, std::max({wanted, kept, settled.front().start}));
}

Marks Hypothesis::known_marks(Tick until) const
{
    Marks marks;
    marks.reserve(settled.size() + pending.size());
    marks.assign(settled.begin(), settled.end());
    std::copy_if(pending.begin(), pending.end(), std::back_inserter(marks),
                 [&](const Mark& mark) { return mark.end <= until; });
    return marks;
}

// The work grows with the square of this. Coarse frames cost an uneven fist a third more errors.
float Hypothesis::frames_in_dit(const Context& context) const
{
    if (context.settings.has_coarse_frames && (fist.has_keyer() || settled.empty()))
        return coarse_frames;
    return is_weak() ? fine_frames : usual_frames;
}

Durations Hypothesis::durations(const Context& context, float dit) const
{
    const int step = std::max(1, int(dit / frames_in_dit(context)));
    return {fist,
            {context.from, context.history.now(), settled.empty() ? nullptr : &settled.back(),
             context.is_final, step, blur_dits * dit}};
}

Marks Hypothesis::decode(const Context& context, const Detector& detector, float dit) const
{
    const Durations priors = durations(context, dit);
    return segment(priors, detector.score(priors.grid, priors.dahs.last));
}

void Hypothesis::read(const Context& context, Depth depth)
{
    const History& history = context.history;
    const Tick first = first_needed(context), now = history.now();
    const bool allows_energy = context.allows_energy_detector(signal.hz);
    if (!allows_energy)
        signal.detection = Detection::matched_filter;
    std::optional<MatchedFilter> matched;
    std::optional<EnergyDetector> energy;
    if (signal.detection == Detection::energy) {
        energy.emplace(history, first, signal, fist.unit, known_marks(now), context.from);
    } else {
        Signal doubted = signal;
        doubted.noise *= fist.is_machine() ? trust_in_machines : 1;
        matched.emplace(Baseband(history, first, doubted, fist.unit), signal, known_marks(now));
    }
    const Detector& detector = energy ? static_cast<Detector&>(*energy) : *matched;

    const Durations priors = durations(context, fist.unit);
    const MarkScores scores = detector.score(priors.grid, priors.dahs.last);
    if (depth <= Depth::elements) {
        pending = segment(priors, scores);
    } else {
        const float slack = depth == Depth::words ? language_slack : 0;
        Lattice lattice = Trellis(context.tree, priors, scores).trace_back(slack);
        if (is_clear())
            penalise_absent_marks(lattice);
        const bool is_in_fading = is_weak() && matched && matched->gain().is_uneven();
        pending = choose_reading(lattice, context.tree, fist, context.language, context.words,
                                 is_in_fading ? Goal::most_characters : Goal::whole_passage);
        rate_characters(lattice, pending);
    }
    findings.random_keying.clear();
    if (pending.empty())
        return;
    if (depth == Depth::words && matched && context.settings.reads_single_overs)
        measure_pitches(matched->baseband(), signal.hz, pending);
    if (depth != Depth::timing)
        score_nulls(priors, scores, matched ? &*matched : nullptr);

    // A mark that is still going on says nothing of lengths.
    fist.learn(known_marks(now - (context.is_final ? 0 : Tick(fist.unit))), context.range);
    const Marks marks = known_marks(now + History::span);
    signal = detector.measure(marks);
    if (matched && settled.empty() && !is_clear())
        signal.noise = std::max(signal.noise, d_least_noise);
    if (depth == Depth::words && now < d_next_assessment)
        return;
    if (depth != Depth::timing) {
        d_next_assessment = now + (is_easy() ? assess_seldom : context.settings.assess_every);
        findings.quality = Quality::faint;
        findings.coupling = measure_coupling(history, first, signal, marks);
        findings.gap_excess = signal.noise / (noise_beside(history, first, signal.hz) + 1e-37f);
        if (matched && is_clear())
            energy.emplace(history, first, signal, fist.unit, marks);
    }
    if (energy)
        assess(context, *energy, marks, depth == Depth::words && allows_energy);
}

// Narrow-band noise has no gaps that the energy detector would take, so it needs no such test.
void Hypothesis::score_nulls(const Durations& priors, const MarkScores& scores,
                             const MatchedFilter* matched)
{
    findings.random_keying = random_keying(priors, scores, pending);
    findings.narrow_noise = matched ? narrow_noise(matched->baseband(), matched->gain().amplitude(),
                                                   priors.passage.from, pending)
                                    : findings.random_keying;
}

// Finds the signal's quality, and the detector that suits it.
void Hypothesis::assess(const Context& context, const EnergyDetector& energy, const Marks& marks,
                        bool may_switch)
{
    const Signal measured = energy.measure(marks);
    const Impairments found = energy.describe(marks, measured);
    if (!found.is_diffuse && found.jitter_hz > hopping_hz)
        findings.coupling.opposed = 1;
    findings.wide_noise = measured.noise;
    findings.is_jittery = found.is_jittery();
    const float fading_of_noise = 2.5f / found.contrast;
    const bool is_alone =
        measured.noise < crowded_noise * signal.noise || found.contrast > pure_contrast;
    const bool is_steady = !found.is_diffuse && found.spread_hz < pure_hz &&
                           found.fading < pure_fading + fading_of_noise;
    findings.quality = is_alone && is_steady ? Quality::pure : Quality::rough;

    if (!context.prefers_energy_detector(found, signal.detection == Detection::energy))
        signal.detection = Detection::matched_filter;
    else if (may_switch)
        signal = measured;
}

std::pair<float, std::size_t> Hypothesis::lead_of(const Hypothesis& challenger,
                                                  const Context& context) const
{
    const History& history = context.history;
    const float dit = std::min(fist.unit, challenger.fist.unit);
    const Tick first = first_needed(context), now = history.now();
    Signal ours = signal, theirs = challenger.signal;
    Marks own, other;
    if (theirs.detection == Detection::energy) {
        ours.noise = theirs.noise;
        own = decode(context, EnergyDetector(history, first, ours, dit, known_marks(now)), dit);
        other = challenger.decode(
            context, EnergyDetector(history, context.from, theirs, dit, challenger.pending), dit);
    } else {
        theirs.noise = std::min(ours.noise, theirs.noise);
        const Baseband reference(history, first, theirs, dit, comparing_snr);
        Baseband baseband(history, first, ours, dit);
        baseband.weigh_as(reference);
        own = decode(context, MatchedFilter(std::move(baseband), ours, known_marks(now)), dit);
        other =
            challenger.decode(context, MatchedFilter(reference, theirs, challenger.pending), dit);
    }

    const auto count_before = [](const Marks& marks, Tick tick) {
        const auto is_before = [&](const Mark& mark) { return mark.start + mark.end < 2 * tick; };
        return std::size_t(std::count_if(marks.begin(), marks.end(), is_before));
    };
    std::pair<float, std::size_t> best{score_from(other, 0) - score_from(own, 0), 0};
    for (std::size_t k = 1; k <= pending.size(); ++k) {
        if (!pending[k - 1].ends_character)
            continue;
        const Tick moment = pending[k - 1].end;
        const std::size_t skipped = count_before(other, moment);
        if (skipped && !other[skipped - 1].ends_character)
            continue;
        const float lead = score_from(other, skipped) - score_from(own, count_before(own, moment));
        if (lead > best.first)
            best = {lead, k};
    }
    return best;
}

bool Hypothesis::resembles(const Hypothesis& other) const
{
    const auto is_near = [](float a, float b, float ratio) {
        return a < ratio * b && b < ratio * a;
    };
    const float near_hz =
        signal.detection == Detection::energy ? 25 : 0.25f * tick_rate / fist.unit;
    return std::abs(signal.hz - other.signal.hz) < near_hz &&
           is_near(fist.unit, other.fist.unit, 1.25f) &&
           is_near(signal.power, other.signal.power, 5);
}

void Hypothesis::settle(std::size_t count)
{
    settled.insert(settled.end(), pending.begin(), pending.begin() + count);
    pending.erase(pending.begin(), pending.begin() + count);
    findings.random_keying.clear();
    if (settled.size() > most_settled)
        settled.erase(settled.begin(), settled.end() - most_settled);
}

} // namespace gr::modemkit::morse
