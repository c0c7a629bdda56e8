#include "cohpsk/lock.h"

namespace gr::modemkit::cohpsk
{

namespace
{

// A false lock scores 0.7 at most, on the right timing and 12.5 Hz off...
constexpr float sure_score = 0.78f;
// ...unless the sender repeats one frame, as in silence. So every lock is first put to the test.
constexpr int probation_frames = 40;

// What the tracker pulls in unaided.
constexpr double timing_reach = row_length / 4.0;
constexpr float offset_reach_hz = frame_rate / 4;

// The share of the way to a perfect score by which a rival must lead.
constexpr float rival_margin = 0.2f;

} // namespace

template <typename Rows>
Rows Lock::read()
{
    Rows rows;
    for (Row& row : rows)
        row = d_tracker.next_row(d_baseband);
    return rows;
}

Lock::Lock(const Carriers& carriers, const Baseband& baseband, MatchedFilter& filter,
           const Acquisition& start)
    : d_carriers(carriers), d_baseband(baseband),
      d_tracker(carriers, filter, start.position, start.offset_hz),
      d_pilots(read<Equaliser::Pilots>()),
      d_squelch({d_pilots[0], d_pilots[1], carriers}, carriers.count),
      d_equaliser(carriers, {carriers, start.power, start.noise}, d_pilots)
{
}

bool Lock::advance()
{
    constexpr int slack = 2; // samples, for rounding and a slow clock
    constexpr int needed = frame_length - row_length + pulse_length + slack;
    if (d_tracker.position() + needed > d_baseband.end())
        return false;

    d_positions.push(frame_position());
    const auto data = read<Equaliser::Data>();
    d_pilots = read<Equaliser::Pilots>();
    ++d_read;
    d_squelch.hear({d_pilots[0], d_pilots[1], d_carriers});
    d_equaliser.add(data, d_pilots, d_squelch.heard());

    // The loops coast while the signal is in doubt.
    if (d_squelch.confirmed()) {
        d_confirmed = d_read;
        d_tracker.correct_frequency(d_equaliser.pilot_turn());
    }
    if (d_read > Equaliser::look_ahead) {
        Frame frame{};
        const float rows_late = d_equaliser.finish(frame);
        if (d_squelch.confirmed())
            d_tracker.correct_timing(rows_late);
        frame.offset_hz = d_tracker.offset_hz();
        d_held.push({frame, d_positions.pop()});
    }
    return true;
}

std::optional<Lock::Placed> Lock::release()
{
    if (d_held.empty() || d_released == d_confirmed)
        return std::nullopt;
    Placed placed = d_held.pop();
    placed.frame.first = d_released++ == 0;
    placed.frame.before_pause = d_released == d_confirmed;
    return placed;
}

bool Lock::beyond_doubt() const
{
    return d_read > probation_frames && d_squelch.confirmed() && d_squelch.score() > sure_score;
}

bool Lock::follows(double position, float offset_hz) const
{
    return std::abs(std::remainder(position - frame_position(), frame_length)) < timing_reach &&
           std::abs(offset_hz - d_tracker.offset_hz()) < offset_reach_hz;
}

bool Lock::yields_to(const Acquisition& rival) const
{
    const float score = d_squelch.score();
    return !follows(rival.position, rival.offset_hz) &&
           rival.score > score + rival_margin * (1 - score);
}

} // namespace gr::modemkit::cohpsk
