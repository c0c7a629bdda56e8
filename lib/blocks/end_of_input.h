#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

namespace gr::modemkit
{

// True when input 0 holds at most `unread` items and no more will come.
//
// The scheduler retires a block as soon as its forecast cannot be met. A block that lowers its
// forecast when this turns true is called again, and can give out what it still holds.
inline bool input_has_ended(const gr::block& block, int unread = 0)
{
    const auto reader = block.detail()->input(0);
    const gr::thread::scoped_lock guard(*reader->mutex());
    return reader->done() && reader->items_available() <= unread;
}

} // namespace gr::modemkit
