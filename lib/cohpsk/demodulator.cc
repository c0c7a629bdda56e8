#include "cohpsk/demodulator.h"

#include "cohpsk/front_end.h"
#include "cohpsk/lock.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

// Silence enough to carry the last pilots through the search, and then through the equaliser.
constexpr int flush_frames = 6;

constexpr int rival_frames = 3;

} // namespace

class Demodulator::Receiver
{
public:
    explicit Receiver(bool diversity)
        : d_carriers(diversity), d_search(d_carriers), d_filter(d_carriers), d_scout(d_carriers)
    {
    }

    std::size_t push(const std::complex<float>* samples, std::size_t count)
    {
        std::size_t taken = 0;
        while (taken < count && d_frames.empty())
            taken += step(samples + taken, count - taken);
        return taken;
    }

    bool pop(Frame& frame)
    {
        if (d_frames.empty())
            return false;
        frame = d_frames.pop();
        return true;
    }

    void flush()
    {
        constexpr int blocks = flush_frames * sample_rate / frame_rate / FrontEnd::block_length;
        const std::array<std::complex<float>, FrontEnd::block_length> silence{};
        std::size_t padding = 0;
        for (int i = 0; i < blocks; ++i)
            padding += step(silence.data(), silence.size());
        d_padding += padding;
        d_lock.reset();
        d_earliest = d_baseband.end() - pulse_length;
    }

    bool in_sync() const { return d_lock && d_lock->has_released(); }

private:
    // Work is done at the ends of the front end's blocks, wherever the input was cut.
    std::size_t step(const std::complex<float>* samples, std::size_t count)
    {
        const std::size_t taken = d_front_end.push(samples, count, d_baseband);
        follow();
        if (d_search_start + Search::span <= d_baseband.end()) {
            if (!d_lock || !d_lock->beyond_doubt())
                search();
            d_search_start += frame_length;
        }
        return taken;
    }

    void search()
    {
        d_search.examine(d_baseband, d_search_start);
        const auto candidate = d_search.candidate();
        if (!candidate || (d_lock && d_lock->follows(candidate->position, candidate->offset_hz)))
            return;
        // A rival is judged on frames that the lock has already given out, but starts after them.
        const double horizon = d_earliest - (d_lock ? rival_frames * frame_length : 0);
        auto start = acquire(*candidate, horizon, d_carriers, d_baseband, d_scout);
        if (!start || (d_lock && !d_lock->yields_to(*start)))
            return;
        while (start->position < d_earliest)
            start->position += frame_length;
        d_lock.emplace(d_carriers, d_baseband, d_filter, *start);
        follow();
    }

    void follow()
    {
        while (d_lock && d_lock->advance()) {
            while (const auto placed = d_lock->release())
                deliver(*placed);
            if (d_lock->lost())
                d_lock.reset();
        }
    }

    void deliver(Lock::Placed placed)
    {
        const double time = placed.position / baseband_rate - FrontEnd::delay;
        placed.frame.time = std::max(time - double(d_padding) / sample_rate, 0.0);
        d_frames.push(placed.frame);
        d_earliest = placed.position + frame_length / 2;
    }

    Carriers d_carriers;
    FrontEnd d_front_end;
    Baseband d_baseband;
    Search d_search;
    MatchedFilter d_filter, d_scout; // for the lock, and for trying candidates beside it
    std::optional<Lock> d_lock;
    Queue<Frame, 2 * longest_look_back> d_frames;
    Position d_search_start = 0;
    double d_earliest = -pulse_length; // no new lock goes back beyond here, so no frame comes twice
    std::int64_t d_padding = 0;        // samples of silence that flush() has added
};

Demodulator::Demodulator(bool diversity) : d_receiver(std::make_unique<Receiver>(diversity)) {}

Demodulator::~Demodulator() = default;

std::size_t Demodulator::push(const std::complex<float>* samples, std::size_t count)
{
    [[maybe_unused]] const simd::FlushSubnormals scope;
    return d_receiver->push(samples, count);
}

bool Demodulator::pop(Frame& frame)
{
    return d_receiver->pop(frame);
}

void Demodulator::flush()
{
    [[maybe_unused]] const simd::FlushSubnormals scope;
    d_receiver->flush();
}

bool Demodulator::in_sync() const
{
    return d_receiver->in_sync();
}

} // namespace gr::modemkit::cohpsk
