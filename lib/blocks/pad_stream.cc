#include <gnuradio/io_signature.h>
#include <gnuradio/modemkit/pad_stream.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstring>

#include "end_of_input.h"

namespace gr::modemkit
{
namespace
{

using Clock = std::chrono::steady_clock;
constexpr int gap_poll_ms = 20;

class pad_stream_impl : public pad_stream
{
public:
    pad_stream_impl(std::size_t item_size, std::size_t before, std::size_t after)
        : gr::block("pad_stream", io_signature::make(1, 1, item_size),
                    io_signature::make(1, 1, item_size)),
          d_item_size(item_size), d_after(after), d_zeros_owed(before)
    {
        declare_sample_delay(before);
    }

    void pad_gaps(double seconds) override
    {
        d_gap = std::chrono::duration<double>(seconds);
        set_blkd_input_timer_value(gap_poll_ms);
        set_tag_propagation_policy(TPP_DONT); // they would land too early by the zeros
    }

    void end() override
    {
        d_told_to_end = true;
        if (const auto running = detail())
            running->d_tpb.notify_msg(); // it may be asleep, waiting for input
    }

    std::uint64_t items_passed() const override { return d_items_passed; }
    std::uint64_t items_given() const override { return d_items_given; }
    bool is_done() const override { return d_is_done; }

    bool is_waiting_for_room() const override
    {
        const auto running = detail();
        if (!running || d_is_done)
            return false;
        const gr::thread::scoped_lock guard(*running->input(0)->mutex());
        return d_zeros_owed > 0 || running->input(0)->items_available() > 0;
    }

    void forecast(int, gr_vector_int& required) override
    {
        required[0] = d_zeros_owed > 0 || has_ended() || is_in_gap() ? 0 : 1;
    }

    int general_work(int room, gr_vector_int& available, gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        const bool ended = has_ended();
        if (!d_is_padded && (ended || (available[0] == 0 && is_in_gap()))) {
            d_zeros_owed += d_after;
            d_is_padded = true;
        }

        int count = 0;
        if (d_zeros_owed > 0) {
            count = static_cast<int>(std::min<std::size_t>(d_zeros_owed, room));
            std::memset(outputs[0], 0, count * d_item_size);
            d_zeros_owed -= count;
        } else if (ended) {
            d_is_done = true;
            return WORK_DONE;
        } else if ((count = std::min(room, available[0])) > 0) {
            std::memcpy(outputs[0], inputs[0], count * d_item_size);
            consume_each(count);
            d_items_passed += count;
            d_last_item = Clock::now();
            d_is_padded = false;
        }
        d_items_given += count;
        return count;
    }

private:
    bool has_ended() const { return d_told_to_end || input_has_ended(*this); }

    bool is_in_gap() const
    {
        const bool has_burst = d_gap.count() > 0 && d_items_passed > 0 && !d_is_padded;
        return has_burst && Clock::now() - d_last_item > d_gap;
    }

    const std::size_t d_item_size;
    const std::size_t d_after;
    std::chrono::duration<double> d_gap{0};
    Clock::time_point d_last_item;
    bool d_is_padded = false; // since the last item

    std::atomic<std::size_t> d_zeros_owed;
    std::atomic<bool> d_told_to_end = false, d_is_done = false;
    std::atomic<std::uint64_t> d_items_passed = 0, d_items_given = 0;
};

} // namespace

pad_stream::sptr pad_stream::make(std::size_t item_size, std::size_t before, std::size_t after)
{
    return gnuradio::make_block_sptr<pad_stream_impl>(item_size, before, after);
}

} // namespace gr::modemkit
