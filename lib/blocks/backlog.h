#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>

// After a block's header, or it does not compile.
#include <gnuradio/block_registry.h>

#include <chrono>
#include <thread>

namespace gr::modemkit
{

constexpr std::size_t most_messages_waiting = 512; // a megabyte or so of events

// Whether a block will ever take what is waiting on its port.
inline bool is_listening(gr::block& block, const pmt::pmt_t& port)
{
    struct Opened : gr::basic_block {
        using gr::basic_block::has_msg_handler; // GNU Radio keeps it protected
    };
    const auto has_handler = &Opened::has_msg_handler;
    const auto running = block.detail();
    return running && !running->done() && !block.finished() && (block.*has_handler)(port);
}

inline bool has_a_full_listener(gr::block& block)
{
    const auto ports = block.message_ports_out();
    for (std::size_t i = 0; i < pmt::length(ports); ++i) {
        auto rest = block.message_subscribers(pmt::vector_ref(ports, i));
        for (; pmt::is_pair(rest); rest = pmt::cdr(rest)) {
            const auto listener =
                cast_to_block_sptr(global_block_registry.block_lookup(pmt::caar(rest)));
            const auto port = pmt::cdar(rest);
            if (listener->nmsgs(port) >= most_messages_waiting && is_listening(*listener, port))
                return true;
        }
    }
    return false;
}

// Message queues have no limit, and a file can be decoded faster than it is printed.
//
// If this returns true, the block should take no input and return to the scheduler, which is the
// only place where it can be stopped.
inline bool rest_for_listeners(gr::block& block)
{
    if (!has_a_full_listener(block))
        return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    return true;
}

} // namespace gr::modemkit
