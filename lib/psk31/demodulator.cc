#include "psk31/demodulator.h"

#include "psk31/acquisition.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr Position symbols(int count)
{
    return count * samples_per_symbol;
}

constexpr Position follow_every = symbols(4), search_every = symbols(32);
constexpr Position challenge_every = symbols(256); // a lock that seems good may not be the best
constexpr Position look_back = symbols(288), time_to_open = symbols(96);
constexpr Position remembered_for = symbols(1024);
constexpr float promising_score = 11; // nats, from a trial that a wider search may yet confirm
constexpr int tick_symbols = 32;

// Survivors, for BPSK and for QPSK.
constexpr int trial_widths[] = {8, 32}, widths[] = {32, Search::most_survivors};

bool are_alike(const SyncEstimate& a, const SyncEstimate& b)
{
    const double apart = std::remainder((a.instant - b.instant) / samples_per_symbol, 1);
    return std::abs(a.freq - b.freq) < 0.015 && std::abs(apart) < 0.19;
}

} // namespace

Demodulator::Demodulator(const Language& language, bool quadrature)
    : d_language(language), d_quadrature(quadrature)
{
}

void Demodulator::process(const Complex* samples, std::size_t count, Output& output)
{
    const simd::FlushSubnormals quickly;
    for (std::size_t i = 0; i < count; ++i) {
        d_history.push(samples[i]);
        const Position end = d_history.end();
        if (end % follow_every)
            continue;
        follow(output);
        const bool is_sure = d_lock && !d_lock->squelch().in_doubt();
        if (end % (is_sure ? challenge_every : search_every) == 0) {
            acquire();
            follow(output);
        }
    }
}

void Demodulator::flush(Output& output)
{
    const std::array<Complex, symbols(6)> silence{}; // empties the filters
    process(silence.data(), silence.size(), output);
    acquire();
    follow(output);
    if (d_lock)
        d_lock->flush(d_confirmed);
    follow(output);
    drop_lock(output);
}

void Demodulator::follow(Output& output)
{
    if (!d_lock)
        return;
    d_lock->catch_up(d_history, d_confirmed);
    for (const Symbol& symbol : d_confirmed)
        if (symbol.position > d_passed + samples_per_symbol / 2)
            pass_on(symbol, output);
    d_confirmed.clear();
    const Squelch& squelch = d_lock->squelch();
    const Position allowed = squelch.is_promising() ? 2 * time_to_open : time_to_open;
    const bool is_late = d_history.end() > d_locked_at + allowed;
    if (squelch.has_closed() || (is_late && !squelch.has_opened()))
        drop_lock(output);
}

void Demodulator::pass_on(const Symbol& symbol, Output& output)
{
    if (!d_in_sync) {
        d_meter = {};
        d_since_tick = 0;
        d_fit = 0;
    }
    d_passed = symbol.position;
    d_last_heard = d_lock->estimate();
    d_last_heard->freq = symbol.freq; // the lock is ahead, and may be in the noise after the over
    d_mirrored = d_lock->mirrored();
    d_fit += (symbol.evidence - d_fit) / tick_symbols;

    const auto measure = [&](int ahead, bool is_idling) {
        const Position end = std::min(d_passed + symbols(ahead), d_history.end());
        d_meter.measure(d_history, end, *d_last_heard, is_idling);
    };
    const bool is_tick = d_since_tick == 0;
    if (is_tick) // the first reading looks ahead, since only noise is behind
        measure(d_in_sync ? 0 : Meter::symbols, symbol.zeros > 3 * Meter::symbols);
    if (symbol.bit && symbol.zeros > Meter::symbols + 2)
        measure(-1, true);
    d_in_sync = true;
    d_since_tick = (d_since_tick + 1) % tick_symbols;
    if (is_tick)
        d_gate.hold(report(Report::tick));
    if (symbol.byte >= 0)
        d_gate.hold(report(symbol.byte, symbol.confidence));
    d_gate.hear(symbol, output);
}

Report Demodulator::report(int byte, float confidence) const
{
    return {byte,          d_passed, d_last_heard->freq, d_meter.power(), d_meter.snr(),
            d_meter.imd(), d_fit,    d_mirrored,         confidence};
}

void Demodulator::drop_lock(Output& output)
{
    if (d_in_sync)
        d_gate.end_over(report(Report::lost), output);
    d_in_sync = false;
    d_lock.reset();
}

void Demodulator::acquire()
{
    const Position end = d_history.end();
    const Position recently = std::max<Position>(end - symbols(acquisition_symbols + 3), 0);
    const bool is_sure = d_lock && !d_lock->squelch().in_doubt();
    const Position first = is_sure ? recently : std::max(recently, d_passed);

    std::vector<SyncEstimate> estimates = propose(d_history, first, 0, d_quadrature);
    if (d_last_heard && end < d_passed + remembered_for) {
        // It may have drifted out of the usual range, or be too weak to be proposed.
        if (std::abs(d_last_heard->freq) > 0.4)
            for (const SyncEstimate& estimate :
                 propose(d_history, first, d_last_heard->freq, d_quadrature))
                estimates.push_back(estimate);
        if (!d_lock)
            estimates.push_back(*d_last_heard);
    }

    std::optional<SyncEstimate> best;
    float best_score = 0;
    bool is_found = false;
    for (auto estimate = estimates.begin(); estimate != estimates.end(); ++estimate) {
        const auto is_same = [&](const SyncEstimate& other) { return are_alike(*estimate, other); };
        if ((d_lock && is_same(d_lock->estimate())) ||
            std::any_of(estimates.begin(), estimate, is_same))
            continue;
        const Trial outcome = trial(*estimate, first);
        is_found |= outcome.has_opened || (!d_lock && outcome.score > promising_score);
        if (outcome.score > best_score)
            best = *estimate, best_score = outcome.score;
    }
    if (!best || !is_found ||
        (d_lock && best_score < 1.25f * trial(d_lock->estimate(), first).score + 10))
        return;
    // In mid-over it needs a run-up; what was passed on before is not passed on again.
    const Position start = std::max(end - look_back, is_sure ? first : d_passed);
    d_lock.emplace(d_language, d_quadrature, widths[d_quadrature], *best, start);
    d_locked_at = end;
}

// A quick decoding from `first` on.
Demodulator::Trial Demodulator::trial(const SyncEstimate& estimate, Position first) const
{
    Lock lock(d_language, d_quadrature, trial_widths[d_quadrature], estimate, first);
    std::vector<Symbol> confirmed;
    lock.catch_up(d_history, confirmed);
    lock.flush(confirmed);
    return {lock.score(), lock.squelch().has_opened()};
}

} // namespace gr::modemkit::psk31
