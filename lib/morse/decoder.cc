#include "morse/decoder.h"

#include "morse/lines.h"

#include <stdexcept>
#include <utility>

namespace gr::modemkit::morse
{

namespace
{

// For which a character may still change.
constexpr Tick easy_delay = ticks(0.8), least_delay = ticks(1.1), most_delay = ticks(1.6);
constexpr Tick longest_doubt = ticks(5); // for which a challenger may hold the text up
constexpr Tick memory = ticks(18);       // of a sender that has fallen silent

// Leads in score that a challenger needs.
constexpr float to_take_over = 16, to_raise_doubt = 6;
// How much worse its timing may be, in nats a mark, at the same pitch and at another.
constexpr float timing_slack = 0.2f, distant_timing_slack = 1, same_pitch_hz = 8;

constexpr Tick least_rejected = ticks(3);    // in age; what is newer may yet be read another way
constexpr Tick after_rejection = ticks(1.2); // until the next search
constexpr Tick just_now = ticks(0.4);        // a carrier that is heard so lately goes on

// The silence that is read with a single over.
constexpr Tick before_onset = ticks(0.7), after_over = ticks(1.5);
constexpr Tick longest_silence = ticks(6); // in which the weakest line would have shown
constexpr Tick lately = ticks(1.5);        // in which a signal that has just begun makes a line
constexpr Tick idle_run_up = ticks(4);     // that is read with it then
constexpr Tick spectral_tail = ticks(0.2); // for which a mark stays in the fine spectra

} // namespace

Decoder::Decoder(const Table& table, std::shared_ptr<const Language> language, float reach_hz,
                 float slowest_wpm, float fastest_wpm, const Settings& settings)
    : d_tree(table), d_language(std::move(language)),
      d_range{dit_at(fastest_wpm), dit_at(slowest_wpm)}, d_acquisition(d_range),
      d_reach_hz(reach_hz), d_settings(settings), d_words(d_language->opening())
{
    if (d_language->symbols() != int(table.size()))
        throw std::invalid_argument("the language is for another table");
    if (settings.leaves_neighbours)
        d_canceller.emplace();
}

std::vector<Report> Decoder::process(const Complex* samples, std::size_t count)
{
    const simd::FlushSubnormals flush;
    for (std::size_t i = 0; i < count; ++i)
        if (take(samples[i]))
            update();
    return std::exchange(d_reports, {});
}

std::vector<Report> Decoder::finish()
{
    const simd::FlushSubnormals flush;
    for (int i = 0; i < sample_rate / 10; ++i) // lets the last mark through the filters
        take(0);
    const int zeros = d_canceller ? d_canceller->zeros_to_flush() : 0;
    for (int i = 0; i < zeros; ++i)
        take(0);
    d_is_final = true;
    d_next_search = 0;
    update();
    d_is_final = false;
    d_from = d_history.now();

    // A status must not claim a silence that was never heard.
    const double end = double(2 * d_from - std::max(0, zeros - Canceller::margin)) / sample_rate;
    std::vector<Report> reports = reset();
    for (Report& each : reports)
        if (each.symbol < 0)
            each.start = each.end = std::min(each.start, end);
    return reports;
}

std::vector<Report> Decoder::reset()
{
    lose_sync();
    d_sender.reset();
    d_words = d_language->opening();
    return std::exchange(d_reports, {});
}

void Decoder::retune(int steps)
{
    d_history.retune(steps);
    if (d_canceller)
        d_canceller->retune(steps * retuning_step_hz);
    if (d_sender)
        d_sender->signal.hz -= steps * retuning_step_hz;
}

// An easy signal gains nothing from being read again and again.
Tick Decoder::interval() const
{
    return d_in_sync && d_sender->is_easy() ? d_settings.easy_hop : d_settings.hop;
}

// Returns whether it is time for a reading.
bool Decoder::take(Complex sample)
{
    if (!d_canceller) {
        d_history.push(sample);
        return d_history.now() >= d_next_update;
    }
    if (!d_canceller->push(sample))
        return false;
    const bool may_jump = d_in_sync && (d_sender->signal.detection == Detection::energy ||
                                        d_sender->findings.is_jittery);
    const auto [lowest_hz, highest_hz] = own_pitches(may_jump ? own_hz : same_pitch_hz);
    for (const CleanSample& each : d_canceller->clean(lowest_hz, highest_hz))
        d_history.push(each);
    return true;
}

// Those within reach, and within `slack_hz` of a sender that is being followed.
std::pair<float, float> Decoder::own_pitches(float slack_hz) const
{
    if (!d_in_sync)
        return {-d_reach_hz, d_reach_hz};
    const float hz = d_sender->signal.hz;
    return {std::min(-d_reach_hz, hz - slack_hz), std::max(d_reach_hz, hz + slack_hz)};
}

void Decoder::update()
{
    const Tick now = d_history.now();
    if (d_in_sync)
        follow(now - d_last_update);
    if (!d_in_sync)
        acquire();
    if (d_in_sync && now >= d_next_status) {
        d_reports.push_back(report(now, now));
        d_next_status = now + ticks(1);
    }
    d_from = std::max(d_from, now - longest_wait);
    d_last_update = now, d_next_update = now + interval();
}

void Decoder::follow(Tick lapse)
{
    const Tick now = d_history.now();
    Hypothesis& sender = *d_sender;
    const bool idles = is_idle();
    if (!idles)
        sender.read(context(), Depth::words);
    d_found_nothing = sender.pending.empty();
    std::size_t due = count_due();
    const bool is_in_question = sender.pending.empty() || (due && !is_beyond_doubt(sender));
    const bool is_time = now >= d_next_search && !(sender.is_easy() && is_beyond_doubt(sender));
    if (!idles && (is_in_question || is_time) && hold_contest(due))
        return;

    d_cusum.pass_time(lapse, sender.fist);
    const Tick quiet = now - (sender.settled.empty() ? d_from : sender.settled.back().end);
    if (d_cusum.has_ended(sender, quiet))
        return lose_sync();
    give_out(due);
}

// Whether nothing has come since a reading that found nothing.
bool Decoder::is_idle() const
{
    if (!(d_settings.reads_single_overs && d_found_nothing) || d_is_final)
        return false;
    const Tick now = d_history.now();
    const auto [lowest_hz, highest_hz] = own_pitches(same_pitch_hz);
    return !find_line(d_history, now - lately, now, lowest_hz, highest_hz);
}

// The end of a strong over would make one in the silence after it.
std::optional<Line> Decoder::undecided_line(float lowest_hz, float highest_hz) const
{
    const Tick from = d_from + (d_settings.reads_single_overs ? spectral_tail : 0);
    return find_line(d_history, from, d_history.now(), lowest_hz, highest_hz);
}

// Where a challenger is looked for.
std::pair<float, float> Decoder::rival_pitches() const
{
    const float hz = d_sender->signal.hz;
    if (against_noise(d_sender->pending) <= 0)
        return {-d_reach_hz, d_reach_hz};
    if (d_settings.leaves_neighbours)
        return own_pitches(same_pitch_hz);
    const float reach = std::min(nearby_hz, d_reach_hz * 2);
    return {hz - reach, hz + reach};
}

// Returns whether a challenger has won. One that may yet do so holds back some of what is `due`.
bool Decoder::hold_contest(std::size_t& due)
{
    const Tick now = d_history.now();
    const Hypothesis& sender = *d_sender;
    d_next_search = now + 3 * interval();
    const auto [lowest_hz, highest_hz] = rival_pitches();
    auto challenger = d_acquisition.propose(
        context(), d_sender, undecided_line(lowest_hz, highest_hz), lowest_hz, highest_hz);
    if (!challenger)
        return false;
    const auto [lead, kept] = sender.lead_of(*challenger, context());
    if (lead <= to_raise_doubt)
        return false;
    d_found_nothing = d_found_nothing && against_noise(challenger->pending) < to_resume;

    // A faster reading always finds something to gain, in clicks and ripple.
    challenger->read(context(), Depth::characters);
    const Tick moment = kept ? sender.pending[kept - 1].end : d_from;
    const bool is_distant = std::abs(challenger->signal.hz - sender.signal.hz) > same_pitch_hz;
    if (mean_timing_score(challenger->pending, moment) <
        mean_timing_score(sender.pending, moment) -
            (is_distant ? distant_timing_slack : timing_slack))
        return false;

    const bool is_overdue =
        now - d_from > std::max<Tick>(longest_doubt, 50 * challenger->fist.unit);
    if (lead > to_take_over && (is_overdue || (knows_timing(*challenger, context()) &&
                                               is_convincing(*challenger, context())))) {
        take_over(std::move(*challenger), kept);
        return true;
    }
    if (!is_overdue && !d_is_final)
        due = std::min(due, kept), d_next_search = now;
    return false;
}

void Decoder::acquire()
{
    const Tick now = d_history.now();
    if (d_sender && (d_sender->settled.empty() || now - d_sender->settled.back().end > memory))
        d_sender.reset();
    if (now < d_next_search)
        return;
    if (const auto blast = d_history.find_blast(d_from)) { // nothing can be heard beside it
        d_from = *blast;
        d_sender.reset();
    }
    if (is_idle()) {
        d_from = std::max(d_from, now - idle_run_up);
        return;
    }
    const auto line = undecided_line(-d_reach_hz, d_reach_hz);
    if (d_settings.reads_single_overs)
        d_from = std::max(d_from, line ? line->onset - before_onset : now - longest_silence);
    const bool may_be_back = d_sender && undecided_line(d_sender->signal.hz - nearby_hz,
                                                        d_sender->signal.hz + nearby_hz);
    if (may_be_back) {
        d_sender->read(context(), Depth::timing);
        if (!d_sender->pending.empty())
            d_sender->read(context(), Depth::elements);
    }
    auto challenger = d_acquisition.propose(context(), d_sender, line, -d_reach_hz, d_reach_hz);
    const bool is_new =
        challenger &&
        (!d_sender || d_sender->lead_of(*challenger, context()).first > to_raise_doubt);
    d_found_nothing = true;
    if (!is_new && !may_be_back)
        return;

    Hypothesis& sender = is_new ? *challenger : *d_sender;
    d_found_nothing = against_noise(sender.pending) < to_resume;
    if (is_promising(sender) && knows_timing(sender, context())) {
        sender.read(context(), Depth::characters);
        if (is_convincing(sender, context()) && knows_timing(sender, context())) {
            if (is_new)
                d_sender = std::move(challenger);
            return start_following();
        }
    }
    const bool is_rejected = evidence_of(sender).rejects_morse();
    discard_rejected(sender);
    if (d_sender)
        d_sender->pending.clear();
    d_next_search = now + std::max((now - d_from) / 6, is_rejected ? after_rejection : 0);
}

void Decoder::start_following()
{
    d_sender->read(context(), Depth::words);
    d_in_sync = true, d_found_nothing = false;
    d_cusum = {};
    give_out(count_due());
}

// Leaves behind a carrier, what is surely not Morse, and the silence before a new signal.
void Decoder::discard_rejected(const Hypothesis& hypothesis)
{
    const Tick now = d_history.now();
    const Marks& marks = hypothesis.pending;
    if (marks.empty())
        return;
    const bool in_carrier = marks.back().is_steady() && marks.back().end > now - just_now;
    std::size_t first = 0;
    for (std::size_t k = 0; k < marks.size(); ++k) {
        const Mark& mark = marks[k];
        // The last piece of a carrier would pass for a dah.
        const bool leaves_a_stub = !in_carrier && k + 1 < marks.size() && marks[k + 1].is_steady();
        if (mark.is_steady() && !leaves_a_stub && mark.end < now - least_delay &&
            against_noise(marks, 0, k) < to_resume)
            d_from =
                std::max(d_from, in_carrier ? std::min(mark.end, now - least_rejected) : mark.end);
        else if (mark.ends_character && mark.end < now - least_rejected &&
                 evidence_of(hypothesis, first, k + 1).rejects_morse())
            d_from = std::max(d_from, mark.end), first = k + 1;
    }
    if (d_settings.reads_single_overs && hypothesis.is_clear() &&
        marks.back().end < now - after_over)
        d_from = std::max(d_from, marks.back().end);
    if (marks.front().llr > 4 * full_mark)
        d_from = std::max(d_from, marks.front().start - ticks(2));
}

void Decoder::take_over(Hypothesis challenger, std::size_t kept)
{
    give_out(kept);
    challenger.pending.erase(challenger.pending.begin(),
                             std::find_if(challenger.pending.begin(), challenger.pending.end(),
                                          [&](const Mark& mark) { return mark.start >= d_from; }));
    challenger.read(context(), Depth::characters);
    if (!is_convincing(challenger, context()))
        return lose_sync();
    if (!d_sender->settled.empty() && !challenger.pending.empty()) {
        // So that the gap between the two is judged like any other.
        challenger.settled = {d_sender->settled.back()};
        challenger.settled[0].element = Element::steady;
        challenger.settled[0].start = challenger.settled[0].end;
    }
    d_sender = std::move(challenger);
    start_following();
}

std::size_t Decoder::count_due() const
{
    const Marks& marks = d_sender.value().pending;
    // The character after one says where it ended.
    const Fist& fist = d_sender.value().fist;
    const Tick wanted =
        std::clamp<Tick>((fist.letter.usual + 12) * fist.unit,
                         d_sender->is_easy() ? easy_delay : least_delay, most_delay);
    const Tick until = d_history.now() - std::max<Tick>(wanted, 6 * fist.unit);
    std::size_t due = 0;
    for (std::size_t k = 0; k < marks.size(); ++k)
        if (marks[k].ends_character && (d_is_final || marks[k].end <= until))
            due = k + 1;
    return due;
}

void Decoder::give_out(std::size_t count)
{
    Hypothesis& sender = *d_sender;
    const Marks& marks = sender.pending;
    std::size_t first = 0;
    for (std::size_t k = 0; k < count; ++k) {
        if (!marks[k].ends_character)
            continue;
        if (marks[k].symbol >= 0) {
            Report character = report(marks[first].start, marks[k].end);
            character.symbol = marks[k].symbol;
            character.hz = marks[k].hz.value_or(character.hz);
            character.confidence = marks[k].confidence;
            character.starts_word = std::exchange(d_has_spoken, true) && marks[first].starts_word;
            d_language->add(d_words, character.symbol, character.starts_word);
            for (std::size_t i = first; i <= k; ++i)
                character.code += marks[i].element == Element::dit ? '.' : '-';
            d_reports.push_back(std::move(character));
        }
        d_from = std::min(marks[k].end, d_history.now());
        first = k + 1;
    }
    d_cusum.add(evidence_of(sender, 0, count));
    sender.settle(count);
}

void Decoder::lose_sync()
{
    if (std::exchange(d_in_sync, false)) {
        // If a neighbour has drawn it away in mid-word, the time tells that the word is cut off.
        const Marks& rest = d_sender->pending;
        const bool is_in_word = !rest.empty() && !rest.front().starts_word;
        const Tick time =
            d_settings.leaves_neighbours && is_in_word ? rest.front().start : d_history.now();
        d_reports.push_back(report(time, time));
    }
    d_next_search = d_next_status = 0;
}

Report Decoder::report(Tick start, Tick end) const
{
    constexpr float snr_bandwidth = 2500, most_snr = 1e6;
    const Hypothesis& sender = *d_sender;
    Signal signal = sender.signal;
    if (d_canceller) // a strong signal stays with the matched filter, and rings in its gaps
        signal.noise = std::min(signal.noise, sender.findings.wide_noise);
    const float snr = signal.snr_in(tick_rate / snr_bandwidth);
    return {d_in_sync,
            double(start) / tick_rate,
            double(end) / tick_rate,
            sender.signal.hz,
            wpm_of(sender.fist.unit),
            10 * std::log10(std::clamp(snr, 1 / most_snr, most_snr))};
}

} // namespace gr::modemkit::morse
