#include "cohpsk/lock.h"

namespace gr::modemkit::cohpsk
{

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

    d_positions.push(d_tracker.position() - pilot_rows * row_length);
    const auto data = read<Equaliser::Data>();
    d_pilots = read<Equaliser::Pilots>();
    ++d_read;
    d_equaliser.add(data, d_pilots);
    d_squelch.hear({d_pilots[0], d_pilots[1], d_carriers});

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
    return placed;
}

} // namespace gr::modemkit::cohpsk
