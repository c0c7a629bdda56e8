#include "cohpsk/tracker.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

// Loop gains, a frame. Each starts higher and settles to this as measurements add up.
constexpr float offset_gain = 0.25f;        // lags a drift of 1 Hz/s by 0.3 Hz
constexpr float clock_offset_gain = 0.004f; // clocks are steady, and fading must average out
constexpr float timing_gain = 0.04f;        // jitter of a hundredth of a row at -1 dB

constexpr float largest_clock_offset = 0.005f;
constexpr float largest_timing_error = 0.5f; // rows
constexpr float turn_size_averaging = 0.1f;

} // namespace

Tracker::Tracker(const Carriers& carriers, MatchedFilter& filter, double position, float offset_hz)
    : d_carriers(carriers), d_filter(filter), d_position(position), d_offset_hz(offset_hz)
{
    d_filter.tune(offset_hz);
    d_filter.restart(std::llround(position));
}

Row Tracker::next_row(const Baseband& baseband)
{
    const Row row = d_filter.read(baseband, std::llround(d_position));
    d_position += row_length / (1.0 + d_clock_offset);
    return row;
}

// Mistuning turns all carriers alike. A wrong clock turns the outer ones in opposite directions.
MODEMKIT_SIMD void Tracker::correct_frequency(const Row& turn)
{
    constexpr float hz_per_radian = frame_rate / two_pi;
    const std::complex<float> common = sum(turn);
    const float size = std::sqrt(std::norm(common)) + tiny;
    d_usual_turn += turn_size_averaging * (size - d_usual_turn);
    const float trust = size / std::max(size, d_usual_turn); // less in a fade

    const PerCarrier& hz = d_carriers.hz;
    const PerCarrier radians = (turn * (std::conj(common) / size)).im / size;
    const float clock_offset_error = hz_per_radian * sum(radians * hz) / d_carriers.mean(hz * hz);
    const float gain = std::max(clock_offset_gain, 2 / (4 + d_frequency_updates++));

    d_offset_hz += trust * offset_gain * hz_per_radian * std::arg(common);
    d_clock_offset += trust * gain * clock_offset_error;
    d_clock_offset = std::clamp(d_clock_offset, -largest_clock_offset, largest_clock_offset);
    d_filter.tune(d_offset_hz, d_clock_offset);
}

void Tracker::correct_timing(float rows_late)
{
    const float gain = std::max(timing_gain, 1 / (6 + d_timing_updates++));
    const float error = std::clamp(rows_late, -largest_timing_error, largest_timing_error);
    d_position -= gain * error * row_length;
}

} // namespace gr::modemkit::cohpsk
