#include "burst_queue.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "common/simd.h"

namespace gr::modemkit
{
namespace
{

using namespace std::chrono_literals;

constexpr auto head_start = 300ms; // queued before keying, which is all the slack of a microphone
constexpr auto capacity = 500ms;
constexpr auto longest_pause = 300ms; // of the input, within a burst
constexpr auto longest_silence = 1s;  // within a burst that has no tags
constexpr auto longest_hole = 5s;     // a longer pause is taken to be meant
constexpr auto filter_delay = 50ms;   // by which the end of one burst may be held until the next
constexpr auto driver_notice = 100ms; // a HackRF at 2 MS/s sends nothing until it has 66 ms
constexpr auto clock_jitter = 50ms;
constexpr auto fill_step = 10ms;
constexpr auto writer_patience = 50ms; // after which the scheduler may want to stop it
constexpr auto unkey_patience = 10s;   // more than it takes to notice a driver that has stalled
constexpr double crystal_tolerance = 200e-6;
constexpr double catching_up = 1.05; // so that the backlog of a live input shrinks in silence
constexpr float least_signal = 1.f / 65536; // half a step of a 16-bit converter

// The drivers' conversion to 8 bits wraps round beyond full scale. Returns the peak.
MODEMKIT_SIMD float copy_within_full_scale(const float* from, float* to, std::size_t count)
{
    float peak = 0;
#pragma omp simd reduction(max : peak)
    for (std::size_t i = 0; i < count; ++i) {
        const float x = from[i], size = std::abs(x);
        const float held = size <= 1 ? size : size > 1 ? 1 : 0; // NaN is neither
        to[i] = std::copysign(held, x);
        peak = peak > held ? peak : held;
    }
    return peak;
}

} // namespace

BurstQueue::BurstQueue(double rate, std::size_t driver_samples, double time_limit, bool is_live)
    : d_rate(rate), d_driver_samples(driver_samples),
      d_most_on_air(time_limit > 0 ? std::llround(time_limit * rate)
                                   : std::numeric_limits<std::int64_t>::max()),
      d_is_live(is_live)
{
}

void BurstQueue::open()
{
    const Lock lock(d_mutex);
    d_takes_input = !d_is_closed;
    d_reached_time_limit = false;
}

bool BurstQueue::wait_for_room()
{
    Lock lock(d_mutex);
    return d_changed.wait_for(lock, writer_patience,
                              [&] { return duration_of(d_queued) < capacity; });
}

void BurstQueue::write(const Sample* samples, std::size_t count, bool starts_burst, bool ends_burst)
{
    Piece piece{std::vector<Sample>(count), false, starts_burst, ends_burst};
    const float peak =
        copy_within_full_scale(reinterpret_cast<const float*>(samples),
                               reinterpret_cast<float*>(piece.samples.data()), 2 * count);
    piece.is_silent = d_is_live && !starts_burst && peak < least_signal;

    const Lock lock(d_mutex);
    if (!d_takes_input)
        return;
    d_pieces.push_back(std::move(piece));
    d_queued += count;
    d_last_write = now();
    d_changed.notify_all();
}

void BurstQueue::finish()
{
    Lock lock(d_mutex);
    d_takes_input = false;
    d_changed.notify_all();
    d_changed.wait_for(lock, unkey_patience + duration_of(d_driver_samples),
                       [&] { return d_pieces.empty() && d_state == State::idle; });
}

bool BurstQueue::wait_for_burst()
{
    Lock lock(d_mutex);
    while (!d_is_closed) {
        if (d_pieces.empty()) {
            d_changed.wait(lock);
            d_silence_until = std::max<Time>(d_silence_until, now() - capacity);
        } else if (d_pieces.front().is_silent) {
            skip_silence(lock);
        } else if (d_takes_input && duration_of(d_queued) < head_start &&
                   now() < d_last_write + longest_pause) {
            d_changed.wait_until(lock, d_last_write + longest_pause);
        } else {
            begin_burst();
            return true;
        }
    }
    return false;
}

// In real time, since the radio is what paces a flowgraph.
void BurstQueue::skip_silence(Lock& lock)
{
    if (d_takes_input && now() < d_silence_until) {
        d_changed.wait_until(lock, d_silence_until);
        return;
    }
    d_silence_until += duration_of(d_pieces.front().samples.size()) / catching_up;
    d_paused_at.reset();
    drop_front();
}

void BurstQueue::begin_burst()
{
    d_state = State::sending;
    d_on_air = d_silence = 0;
    d_zeros_owed = d_driver_samples;
    d_runs_dry.reset();
    if (d_tags == Tags::after_burst)
        d_tags = Tags::none;
}

void BurstQueue::note_unkeyed()
{
    const Lock lock(d_mutex);
    d_state = State::idle;
    d_changed.notify_all();
}

std::size_t BurstQueue::read(Sample* samples, std::size_t room)
{
    Lock lock(d_mutex);
    std::size_t count = d_state == State::sending ? read_signal(lock, samples, room) : 0;
    if (count) {
        account_for(count);
    } else if (d_state == State::sending) {
        d_state = State::flushing;
        d_silence_until = now();
    }
    if (d_state == State::flushing) {
        count = std::min(room, d_zeros_owed);
        std::fill_n(samples, count, 0);
        d_zeros_owed -= count;
    }
    d_samples_read += count;
    return count;
}

std::size_t BurstQueue::read_signal(Lock& lock, Sample* samples, std::size_t room)
{
    const auto has_news = [&] { return !d_pieces.empty() || !d_takes_input; };
    d_waits_for_input = true;
    if (d_is_live)
        d_changed.wait_until(lock, d_runs_dry.value_or(now()) - driver_notice, has_news);
    else
        d_changed.wait(lock, has_news);
    d_waits_for_input = false;

    if (d_pieces.empty())
        return d_takes_input && d_tags != Tags::after_burst ? fill_pause(samples, room) : 0;
    if (is_over_at(d_pieces.front()))
        return 0;
    if (d_on_air >= d_most_on_air) {
        d_reached_time_limit = true;
        drop_all();
        return 0;
    }
    return take(samples, std::min<std::uint64_t>(room, d_most_on_air - d_on_air));
}

// Left to run dry, the driver would make the hole itself, and before its last, part buffer.
std::size_t BurstQueue::fill_pause(Sample* samples, std::size_t room)
{
    if (!d_paused_at)
        d_paused_at = now();
    if (now() > *d_paused_at + longest_pause)
        return 0;
    const auto count = std::min<std::size_t>(room, std::ceil(fill_step / duration_of(1)));
    std::fill_n(samples, count, 0);
    d_hole += duration_of(count);
    return count;
}

bool BurstQueue::is_over_at(const Piece& next) const
{
    if (!next.is_silent || d_tags == Tags::in_burst)
        return false;
    return d_tags == Tags::after_burst || duration_of(d_silence) >= longest_silence ||
           d_on_air >= d_most_on_air;
}

std::size_t BurstQueue::take(Sample* samples, std::size_t room)
{
    Piece& piece = d_pieces.front();
    const std::size_t count = std::min(room, piece.samples.size() - piece.taken);
    std::copy_n(piece.samples.begin() + piece.taken, count, samples);
    judge_hole(piece, count);
    d_silence = piece.is_silent ? d_silence + count : 0;
    if (piece.starts_burst)
        d_tags = Tags::in_burst;
    if ((piece.taken += count) == piece.samples.size())
        drop_front();
    return count;
}

void BurstQueue::drop_front()
{
    if (d_pieces.front().ends_burst)
        d_tags = Tags::after_burst;
    d_queued -= d_pieces.front().samples.size();
    d_pieces.pop_front();
    d_changed.notify_all();
}

// A pause was a hole if the signal goes on after it, with no tag to say that a burst has ended.
void BurstQueue::judge_hole(const Piece& next, std::size_t count)
{
    if (d_paused_at && now() > *d_paused_at + longest_hole)
        d_hole = 0s;
    d_paused_at.reset();
    if (next.starts_burst || next.ends_burst)
        d_hole = 0s;
    d_since_hole = d_hole > 0s ? d_since_hole + count : 0;
    if (duration_of(d_since_hole) > filter_delay)
        d_missed += std::exchange(d_hole, 0s);
}

// Compares what was sent with the clock, which shows a driver that cannot keep up.
void BurstQueue::account_for(std::size_t count)
{
    const Time time = now();
    Time runs_dry = d_runs_dry.value_or(time);
    if (d_is_live && time > runs_dry + clock_jitter) {
        if (duration_of(d_on_air) > driver_notice) { // before that, the burst only starts late
            d_missed += time - runs_dry;
            d_on_air += std::llround((time - runs_dry) / duration_of(1));
        }
        runs_dry = time;
    }
    d_on_air += count;
    d_runs_dry = std::min<Time>(runs_dry + duration_of(count) * (1 + crystal_tolerance),
                                time + duration_of(d_driver_samples) + 1s);
}

void BurstQueue::drop_all()
{
    d_takes_input = false;
    d_pieces.clear();
    d_queued = 0;
    d_tags = Tags::none;
    d_changed.notify_all();
}

void BurstQueue::cancel()
{
    const Lock lock(d_mutex);
    d_zeros_owed = 0;
    drop_all();
}

void BurstQueue::close()
{
    const Lock lock(d_mutex);
    d_is_closed = true;
    d_zeros_owed = 0;
    drop_all();
}

BurstQueue::Status BurstQueue::status() const
{
    const Lock lock(d_mutex);
    const bool is_done = !d_takes_input && d_pieces.empty() && d_state == State::idle;
    return {d_takes_input,        d_waits_for_input, is_done,
            d_reached_time_limit, d_samples_read,    d_missed.count()};
}

} // namespace gr::modemkit
