#include "rtty/receiver.h"

#include <algorithm>
#include <utility>

namespace gr::modemkit::rtty
{
namespace
{

constexpr int frames_per_block = 4; // of the finder's
constexpr float largest_sample = 1e9f;

// In standard deviations. Where the operator has tuned, noise has fewer chances.
constexpr float least_significance = 4.6f, least_tuned_significance = 3.3f;
constexpr double tuning_margin_hz = 40; // outside the two tones
constexpr double same_pair_hz = 40;

// In seconds.
constexpr double plain_trial = 2.5, faint_trial = 8, longest_replay = History::seconds - 2;
constexpr double shortest_turn = 0.4;   // from one station's last character to the next one's first
constexpr double longest_patience = 10; // with a station that pauses, before one elsewhere is read
constexpr double search_after = 1.2;    // without a character
constexpr double lost_after = 4;        // without a signal
constexpr double shortest_rest = 0.2, longest_rest = 4; // before a pair is tried again
constexpr double trial_credit = 40; // of history, for trials that fail; a second of input earns one
constexpr double first_check = 3, longest_check_interval = 30;
constexpr double padding = 0.6; // for the filters and the search to run out

} // namespace

Receiver::Receiver(int rate, double lowest_hz, double highest_hz)
    : d_history(rate), d_finder(rate, lowest_hz, highest_hz)
{
}

bool Receiver::is_wanted(double centre, double shift) const
{
    return !d_tuning || std::abs(centre - *d_tuning) < std::abs(shift) / 2 + tuning_margin_hz;
}

void Receiver::tune(std::optional<double> hz)
{
    d_tuning = hz;
    if (!d_demodulator)
        return;
    const ByTone<double> now = d_demodulator->sender().hz();
    if (!is_wanted((now[mark] + now[space]) / 2, now[mark] - now[space]))
        d_demodulator.reset();
}

std::optional<Readings> Receiver::readings() const
{
    if (d_demodulator && d_squelch.is_open())
        return d_demodulator->readings();
    return std::nullopt;
}

double Receiver::decided_until() const
{
    return d_demodulator ? d_demodulator->decided_until() : d_history.now();
}

void Receiver::process(const Complex* samples, std::size_t count, std::vector<SoftCharacter>& out)
{
    const simd::FlushSubnormals flushing;
    const int block = std::lround(Finder::block_seconds * d_history.rate());
    const int frame = block / frames_per_block;
    while (count) {
        const std::size_t part = std::min<std::size_t>(count, frame - d_history.end() % frame);
        for (const Complex* end = samples + part; samples < end; ++samples) {
            const float size = std::abs(samples->real()) + std::abs(samples->imag());
            d_history.push(size < largest_sample ? *samples : 0);
        }
        count -= part;
        if (d_history.end() % frame == 0)
            read(out);
        if (d_history.end() % block == 0)
            search(out);
    }
}

void Receiver::flush(std::vector<SoftCharacter>& out)
{
    d_rejections.clear();
    d_trials_paid_until = -INFINITY;
    const std::vector<Complex> silence(padding * d_history.rate());
    process(silence.data(), silence.size(), out);
    if (!d_demodulator)
        return;
    std::vector<SoftCharacter> characters;
    d_demodulator->flush(characters);
    for (const SoftCharacter& character : characters)
        d_squelch.add(character, out);
    d_demodulator.reset();
}

// After a gap, another station may be sending a little to one side. If so, this starts again there.
bool Receiver::follow_reply(double since)
{
    if (since < d_reply_checked_until)
        return false;
    d_reply_checked_until = since + shortest_turn;
    const Sender& sender = d_demodulator->sender();
    const double offset = offset_from(sender, d_history, since);
    if (!offset)
        return false;
    const double start = std::max(d_last_character, d_history.now() - longest_replay);
    d_demodulator =
        Demodulator(d_history.rate(), sender.moved(offset), start, Demodulator::Purpose::reading);
    d_squelch.doubt();
    return true;
}

void Receiver::read(std::vector<SoftCharacter>& out)
{
    if (!d_demodulator)
        return;
    const std::size_t before = out.size();
    for (bool must_read = true; std::exchange(must_read, false);) {
        std::vector<SoftCharacter> characters;
        d_demodulator->process(d_history, characters);
        for (const SoftCharacter& character : characters) {
            const bool is_turn =
                character.follows_gap && character.time > d_last_character + shortest_turn;
            if ((must_read = is_turn && follow_reply(character.time - shortest_turn / 2)))
                break;
            d_squelch.add(character, out);
            d_last_character = character.time;
        }
    }
    if (out.size() > before)
        d_read_until = out.back().time;

    const double last_heard =
        d_squelch.is_open() ? d_demodulator->last_heard() : std::max(d_read_until, d_started);
    if (d_demodulator->searched_until() > last_heard + lost_after)
        d_demodulator.reset();
}

Receiver::Rejection& Receiver::rejection_of(const TonePair& pair)
{
    const double now = d_history.now();
    const auto is_stale = [&](const Rejection& each) { return now > each.retry + longest_rest; };
    d_rejections.erase(std::remove_if(d_rejections.begin(), d_rejections.end(), is_stale),
                       d_rejections.end());
    for (Rejection& each : d_rejections)
        if (std::abs(each.pair.low - pair.low) < same_pair_hz &&
            std::abs(each.pair.high - pair.high) < same_pair_hz)
            return each;
    return d_rejections.emplace_back(Rejection{pair, now, now});
}

std::optional<Sender> Receiver::try_pair(const TonePair& pair, double since)
{
    const double now = d_history.now();
    const auto [was_tried, sender] = identify(d_history, pair, since);
    if (!was_tried)
        return std::nullopt;
    const double cost = sender ? -trial_credit / 2 : now - since;
    d_trials_paid_until = std::max(d_trials_paid_until, now - trial_credit) + cost;
    return sender;
}

void Receiver::start_reading(const Sender& sender, std::vector<SoftCharacter>& out)
{
    d_started = d_history.now();
    d_next_check = d_started + first_check;
    const double start = std::max(d_started - longest_replay, d_read_until);
    d_demodulator.emplace(d_history.rate(), sender, start, Demodulator::Purpose::reading);
    d_squelch = {};
    d_last_character = d_reply_checked_until = start;
    read(out);
}

// At the wrong speed or polarity, characters come at uneven times. So they do from a typist.
void Receiver::check_format(std::vector<SoftCharacter>& out)
{
    const double now = d_history.now();
    const Sender& sender = d_demodulator->sender();
    if (now < d_next_check || sender.is_regular())
        return;
    d_next_check = now + std::min(2 * (now - d_started), longest_check_interval);
    const auto [space_hz, mark_hz] = sender.hz();
    TonePair pair{};
    pair.low = std::min(space_hz, mark_hz);
    pair.high = std::max(space_hz, mark_hz);
    pair.noise = (sender.noise()[space] + sender.noise()[mark]) / 2;
    const double since = std::max({now - faint_trial, d_started - plain_trial, 0.0});
    const auto found = try_pair(pair, since);
    if (found && !found->has_format_of(sender))
        start_reading(*found, out);
    else if (!found && !sender.is_amateur())
        d_demodulator.reset();
}

bool Receiver::may_take_over(const TonePair& pair) const
{
    if (!d_demodulator || d_history.now() > d_read_until + longest_patience)
        return true;
    const auto [space_hz, mark_hz] = d_demodulator->sender().hz();
    return pair.low < std::max(space_hz, mark_hz) && pair.high > std::min(space_hz, mark_hz);
}

void Receiver::search(std::vector<SoftCharacter>& out)
{
    const double now = d_history.now();
    if (d_demodulator && d_demodulator->decided_until() > d_last_character + shortest_turn &&
        now < d_read_until + lost_after && d_demodulator->last_heard() < now - shortest_turn &&
        follow_reply(now - 1))
        read(out);
    if (d_demodulator && now < std::max(d_read_until, d_started) + search_after) {
        d_finder.forget();
        check_format(out);
        return;
    }
    d_finder.add_block(d_history);
    if (now < d_trials_paid_until)
        return;
    for (const TonePair& pair :
         d_finder.pairs(d_tuning ? least_tuned_significance : least_significance)) {
        if (!is_wanted(pair.centre(), pair.shift()) || !may_take_over(pair))
            continue;
        Rejection& rejection = rejection_of(pair);
        if (now < rejection.retry)
            continue;
        // A pair that keeps failing is tried less often, and for longer.
        const double age = now - rejection.first;
        rejection.retry = now + std::clamp(age / 3, shortest_rest, longest_rest);
        const double span = pair.is_plain ? std::min(plain_trial + age, faint_trial) : faint_trial;
        // One that drifts is best tried where it was at the start.
        const bool is_from_start = pair.is_plain && span > age;
        if (const auto sender =
                try_pair(is_from_start ? rejection.pair : pair, std::max(now - span, d_read_until)))
            start_reading(*sender, out);
        return;
    }
}

} // namespace gr::modemkit::rtty
