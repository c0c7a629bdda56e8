// The two ends of a BurstQueue, as blocks.
#pragma once

#include <gnuradio/io_signature.h>
#include <gnuradio/sync_block.h>

#include <algorithm>

#include "burst_queue.h"
#include "end_of_input.h"

namespace gr::modemkit
{

class burst_writer : public gr::sync_block
{
public:
    explicit burst_writer(std::shared_ptr<BurstQueue> queue)
        : gr::sync_block("burst_writer", io_signature::make(1, 1, sizeof(gr_complex)),
                         io_signature::make(0, 0, 0)),
          d_queue(std::move(queue))
    {
    }

    bool start() override
    {
        d_queue->open();
        return true;
    }

    // So that when a flowgraph's wait() returns, its radio is off the air.
    bool stop() override
    {
        if (d_queue->status().takes_input && !input_has_ended(*this))
            d_queue->cancel();
        d_queue->finish();
        return true;
    }

    // Writes a piece that has tx_sob on its first item or nowhere, and tx_eob on its last.
    int work(int count, gr_vector_const_void_star& inputs, gr_vector_void_star&) override
    {
        if (!d_queue->status().takes_input)
            return WORK_DONE;
        if (!d_queue->wait_for_room())
            return 0;
        const bool starts = first_tag(d_start, 0, 1) == 0;
        count = first_tag(d_start, 1, std::min(count, longest_piece));
        const int last = first_tag(d_end, starts, count);
        const bool ends = last < count;
        count = ends ? last + 1 : count;
        d_queue->write(static_cast<const gr_complex*>(inputs[0]), count, starts, ends);
        return count;
    }

private:
    static constexpr int longest_piece = 1 << 13; // more would be mapped afresh by each malloc

    // `to` if there is none.
    int first_tag(const pmt::pmt_t& key, int from, int to)
    {
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, from, to, key);
        for (const tag_t& tag : tags)
            to = std::min<int>(to, tag.offset - nitems_read(0));
        return to;
    }

    const std::shared_ptr<BurstQueue> d_queue;
    const pmt::pmt_t d_start = pmt::intern("tx_sob"), d_end = pmt::intern("tx_eob");
};

// Gives one burst, and ends.
class burst_reader : public gr::sync_block
{
public:
    explicit burst_reader(std::shared_ptr<BurstQueue> queue)
        : gr::sync_block("burst_reader", io_signature::make(0, 0, 0),
                         io_signature::make(1, 1, sizeof(gr_complex))),
          d_queue(std::move(queue))
    {
    }

    int work(int room, gr_vector_const_void_star&, gr_vector_void_star& outputs) override
    {
        const auto count = d_queue->read(static_cast<gr_complex*>(outputs[0]), room);
        return count ? static_cast<int>(count) : WORK_DONE;
    }

private:
    const std::shared_ptr<BurstQueue> d_queue;
};

} // namespace gr::modemkit
