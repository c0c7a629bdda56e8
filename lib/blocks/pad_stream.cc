#include <gnuradio/io_signature.h>
#include <gnuradio/modemkit/pad_stream.h>

#include <algorithm>
#include <atomic>
#include <cstring>

#include "end_of_input.h"

namespace gr::modemkit
{
namespace
{

class pad_stream_impl : public pad_stream
{
public:
    pad_stream_impl(std::size_t item_size, std::size_t before, std::size_t after)
        : gr::block("pad_stream", io_signature::make(1, 1, item_size),
                    io_signature::make(1, 1, item_size)),
          d_item_size(item_size), d_before(before), d_after(after)
    {
        declare_sample_delay(before);
    }

    void end() override
    {
        d_told_to_end = true;
        if (const auto running = detail())
            running->d_tpb.notify_msg(); // it may be asleep, waiting for input
    }

    std::uint64_t items_passed() const override { return d_items_passed; }

    void forecast(int, gr_vector_int& required) override { required[0] = has_ended() ? 0 : 1; }

    int general_work(int room, gr_vector_int& available, gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (d_before > 0)
            return write_zeros(d_before, room, outputs[0]);
        if (has_ended())
            return d_after > 0 ? write_zeros(d_after, room, outputs[0]) : WORK_DONE;

        const int count = std::min(room, available[0]);
        std::memcpy(outputs[0], inputs[0], count * d_item_size);
        consume_each(count);
        d_items_passed += count;
        return count;
    }

private:
    bool has_ended() const { return d_told_to_end || input_has_ended(*this); }

    int write_zeros(std::size_t& owed, int room, void* output) const
    {
        const auto count = std::min<std::size_t>(owed, room);
        std::memset(output, 0, count * d_item_size);
        owed -= count;
        return static_cast<int>(count);
    }

    const std::size_t d_item_size;
    std::size_t d_before;
    std::size_t d_after;
    std::atomic<bool> d_told_to_end = false;
    std::atomic<std::uint64_t> d_items_passed = 0;
};

} // namespace

pad_stream::sptr pad_stream::make(std::size_t item_size, std::size_t before, std::size_t after)
{
    return gnuradio::make_block_sptr<pad_stream_impl>(item_size, before, after);
}

} // namespace gr::modemkit
