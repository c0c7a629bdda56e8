// The samples between a flowgraph and a transmitter's driver, cut into bursts.
//
// One thread writes. Another waits for a burst, keys the radio, lets a third read the burst to its
// end, and unkeys. A burst starts with signal, once enough of it is queued. It ends at tx_eob, when
// the input pauses or, outside tx_sob and tx_eob, after a second of zeros.
#pragma once

#include <chrono>
#include <complex>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

namespace gr::modemkit
{

class BurstQueue
{
public:
    using Sample = std::complex<float>;

    struct Status {
        bool takes_input, waits_for_input, is_done, reached_time_limit;
        std::uint64_t samples_read;
        double seconds_missed; // in holes within bursts
    };

    // `driver_samples` zeros follow each burst, since drivers send only full buffers and drop what
    // they hold as they stop. A `time_limit` of 0 is none. Unless `is_live`, all is one burst.
    BurstQueue(double rate, std::size_t driver_samples, double time_limit, bool is_live);

    // For the writer.
    void open();
    bool wait_for_room(); // briefly
    void write(const Sample* samples, std::size_t count, bool starts_burst, bool ends_burst);
    void finish(); // returns once all that was written has gone out

    // For the thread that keys.
    bool wait_for_burst(); // false once closed
    void note_unkeyed();

    // For the reader: 0 when the burst is over.
    std::size_t read(Sample* samples, std::size_t room);

    // For anyone.
    void cancel(); // drops what is queued, and takes no more until it is opened again
    void close();
    Status status() const;

private:
    using Seconds = std::chrono::duration<double>;
    using Time = std::chrono::time_point<std::chrono::steady_clock, Seconds>;
    using Lock = std::unique_lock<std::mutex>;

    enum class State { idle, sending, flushing };
    enum class Tags { none, in_burst, after_burst };

    struct Piece {
        std::vector<Sample> samples;
        bool is_silent, starts_burst, ends_burst;
        std::size_t taken = 0;
    };

    static Time now() { return std::chrono::steady_clock::now(); }
    Seconds duration_of(std::size_t samples) const { return Seconds(samples / d_rate); }

    void skip_silence(Lock& lock);
    void begin_burst();
    std::size_t read_signal(Lock& lock, Sample* samples, std::size_t room);
    std::size_t fill_pause(Sample* samples, std::size_t room);
    std::size_t take(Sample* samples, std::size_t room);
    void drop_front();
    bool is_over_at(const Piece& next) const;
    void judge_hole(const Piece& next, std::size_t count);
    void account_for(std::size_t count);
    void drop_all();

    const double d_rate;
    const std::size_t d_driver_samples;
    const std::uint64_t d_most_on_air;
    const bool d_is_live;

    mutable std::mutex d_mutex;
    std::condition_variable d_changed;
    std::deque<Piece> d_pieces;
    std::size_t d_queued = 0; // samples
    Time d_last_write;
    bool d_takes_input = true, d_is_closed = false, d_reached_time_limit = false;

    bool d_waits_for_input = false;
    State d_state = State::idle;
    Tags d_tags = Tags::none;
    std::uint64_t d_samples_read = 0, d_on_air = 0, d_silence = 0;
    std::size_t d_zeros_owed = 0;
    Time d_silence_until;            // how far the zeros between bursts have got, in real time
    std::optional<Time> d_runs_dry;  // when the driver will have sent all that it was given
    std::optional<Time> d_paused_at; // when the input stopped, with no tx_eob
    Seconds d_hole{0}, d_missed{0};  // a pause that may yet prove to be between bursts; the rest
    std::uint64_t d_since_hole = 0;
};

} // namespace gr::modemkit
