#include "rtty/search.h"

#include <algorithm>
#include <utility>

namespace gr::modemkit::rtty
{
namespace
{

constexpr double no_score = -1e300;

// In nats. Scores are interpolated within a bit, so the beam widens with a bit's SNR.
constexpr float least_beam = 9, beam_per_snr = 0.5f, greatest_snr = 50;
constexpr float onset_log_odds = -11, loss_log_odds = -7; // of the signal
// Less than a wrong framing costs a strong signal, and more than the beam of a weak one.
constexpr float least_erasure_cost = 12, erasure_cost = 4, erasure_cost_per_snr = 0.4f;

constexpr int start_interval = 2; // steps between the starts that are tried after a pause
constexpr float mean_pause = 8 * steps_per_bit;
constexpr float rarest_stop_log_odds = -5.5f; // one that is rarer is left to pass for a pause

} // namespace

// No sender has use for NUL, but an idle signal of the other polarity reads as that.
float code_log_odds(int code)
{
    return code ? -3.44f : -7;
}

void Trail::add(Step start)
{
    if (count == capacity) {
        std::copy(characters.begin() + 1, characters.end(), characters.begin());
        --count;
    }
    characters[count++] = {{start, 0}, std::exchange(gap, Gap::none)};
}

template <int Capacity>
void Search::Shortlist<Capacity>::offer(const Path& path)
{
    if (count < Capacity) {
        paths[count++] = path;
        return;
    }
    Path& worst = *std::min_element(begin(), end(),
                                    [](const Path& a, const Path& b) { return a.score < b.score; });
    if (path.score > worst.score)
        worst = path;
}

Search::Search() : d_starting(slots), d_pausing(slots), d_leader_lag(-no_score)
{
    d_best.fill(no_score);
}

bool Search::is_in_beam(double score, Step step) const
{
    return score > std::max(d_best[slot(step)], d_silence_score) - d_beam;
}

void Search::note_score(double from_score, double to_score, Step from, Step to)
{
    const double slope = (to_score - from_score) / (to - from);
    for (Step step = from + 1; step <= to; ++step)
        d_best[slot(step)] = std::max(d_best[slot(step)], from_score + slope * (step - from));
}

void Search::note_leader(const Trail& trail, double score)
{
    if (const double lag = d_best[slot(d_now)] - score; lag <= d_leader_lag) {
        d_leader_lag = lag;
        d_leader = trail;
    }
}

Trail Search::take_leader()
{
    d_leader_lag = -no_score;
    return d_leader;
}

MODEMKIT_INLINE void Search::continue_pause(const ToneFilters& filters, const Sender& sender)
{
    const Observation observation = filters.observe(mark, d_now, d_now + 1);
    Shortlist<1>& pausing = d_pausing[slot(d_now)];
    if (const double score = d_silence_score + onset_log_odds + std::log(mean_pause) / 2;
        is_in_beam(score, d_now)) {
        Path onset{Channel(observation.signal), score, d_silence_trail};
        onset.trail.has_signal = true;
        pausing.offer(onset);
    }
    for (Path& path : pausing) {
        note_leader(path.trail, path.score);
        if (path.score + loss_log_odds > d_silence_score) {
            d_silence_score = path.score + loss_log_odds;
            d_silence_trail = path.trail;
            d_silence_trail.gap = std::max(path.trail.gap, Gap::silence);
            d_silence_trail.has_signal = false;
        }
        if (const double score = path.score - std::log(mean_pause / start_interval);
            d_now % start_interval == 0 && is_in_beam(score, d_now)) {
            Path resumed = path;
            resumed.score = score;
            resumed.channel.blur_phase(space, sender.pause_phase_variance());
            d_starting[slot(d_now)].offer(resumed);
        }
        const double before = path.score;
        path.score += path.channel.observe(mark, observation, 1) - 1 / mean_pause;
        note_score(before, path.score, d_now, d_now + 1);
        if (is_in_beam(path.score, d_now + 1))
            d_pausing[slot(d_now + 1)].offer(path);
    }
    pausing.count = 0;
}

// A path may give up in mid-character and start afresh, or a wrong framing of a strong signal could
// never be left: all the others fall out of the beam before it fails.
MODEMKIT_INLINE void Search::resynchronise(float snr)
{
    const double score = d_best[slot(d_now)] -
                         std::max(least_erasure_cost, erasure_cost_per_snr * snr + erasure_cost);
    if (!is_in_beam(score, d_now) || !d_last_start.trail.has_signal || score < d_silence_score)
        return;
    Path path = d_last_start;
    path.score = score;
    path.trail.gap = Gap::erasure;
    for (Tone tone : tones)
        path.channel.blur_phase(tone, unknown_phase);
    d_starting[slot(d_now)].offer(path);
}

MODEMKIT_INLINE void Search::add_stops(Shortlist<survivors>& paths, const ToneFilters& filters,
                                       const Sender& sender)
{
    const Step from = d_now + framed_steps;
    const Path* best = paths.begin();
    for (Path& path : paths) {
        path.score += code_log_odds(path.trail.characters[path.trail.count - 1].code) +
                      data_bits * std::log(2.f);
        best = path.score > best->score ? &path : best;
    }

    for (int steps = shortest_stop; steps <= longest_stop; ++steps) {
        const float log_odds = sender.stop_log_odds(steps);
        if (log_odds < rarest_stop_log_odds)
            continue;
        const Observation observation = filters.observe(mark, from, from + steps);
        const bool is_usual = sender.is_usual_stop(steps);
        for (const Path& path : paths) {
            if (!is_in_beam(path.score + log_odds, from))
                continue;
            Path next = path;
            next.score +=
                next.channel.observe(mark, observation, is_usual ? sender.stop_slip() : 1) +
                log_odds;
            if (!is_usual)
                next.channel.blur_phase(space, sender.pause_phase_variance());
            if (&path == best)
                note_score(path.score, next.score, from, from + steps);
            if (is_in_beam(next.score, from + steps))
                d_starting[slot(from + steps)].offer(next);
        }
    }

    Path pause = *best;
    pause.score +=
        pause.channel.observe(mark, filters.observe(mark, from, from + shortest_stop), 1) +
        sender.pause_log_odds();
    note_score(best->score, pause.score, from, from + shortest_stop);
    d_pausing[slot(from + shortest_stop)].offer(pause);
}

MODEMKIT_INLINE void Search::read_character(const ToneFilters& filters, const Sender& sender)
{
    Shortlist<survivors> lists[2];
    Shortlist<survivors>* paths = &d_starting[slot(d_now)];
    for (Path& path : *paths) {
        note_leader(path.trail, path.score);
        if (path.score > d_best[slot(d_now)] - d_beam / 4)
            d_last_start = path;
        path.trail.add(d_now);
    }

    for (int bit = 0; bit < framed_bits && paths->count; ++bit) {
        const Step from = d_now + bit * steps_per_bit, to = from + steps_per_bit;
        Shortlist<survivors>& longer = lists[bit % 2];
        double best = no_score, best_before = no_score;
        for (Tone tone : {space, mark}) {
            if (bit == 0 && tone == mark)
                continue;
            const Observation observation = filters.observe_bit(tone, from);
            const float log_odds = bit ? -std::log(2.f) : 0;
            const float most = std::norm(observation.mean) / observation.noise + log_odds;
            for (const Path& path : *paths) {
                if (!is_in_beam(path.score + most, to))
                    continue;
                Path next = path;
                next.score += next.channel.observe(tone, observation, sender.bit_slip(tone));
                next.score += log_odds;
                next.trail.characters[next.trail.count - 1].code |= tone << bit >> 1;
                if (next.score > best)
                    best = next.score, best_before = path.score;
                if (is_in_beam(next.score, to))
                    longer.offer(next);
            }
        }
        if (longer.count)
            note_score(best_before, best, from, to);
        paths->count = 0;
        paths = &longer;
    }
    if (paths->count)
        add_stops(*paths, filters, sender);
}

MODEMKIT_SIMD void Search::advance(const ToneFilters& filters, const Sender& sender)
{
    d_best[slot(d_now + lookahead)] = no_score;
    d_best[slot(d_now)] = std::max(d_best[slot(d_now)], d_silence_score);
    const Observation bit = filters.observe_bit(mark, d_now);
    const float snr = std::min(bit.signal / bit.noise, greatest_snr);
    d_beam = least_beam + beam_per_snr * snr;

    note_leader(d_silence_trail, d_silence_score);
    continue_pause(filters, sender);
    if (d_now % start_interval == 0)
        resynchronise(snr);
    read_character(filters, sender);
    ++d_now;
}

} // namespace gr::modemkit::rtty
