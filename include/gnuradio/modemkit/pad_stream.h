#pragma once

#include <gnuradio/block.h>

#include <cstddef>
#include <cstdint>
#include <memory>

namespace gr::modemkit
{

/*!
 * \brief Passes a stream on, with zeros before its first item and after its last.
 *
 * GNU Radio flushes nothing when an input ends, so whatever is inside a filter is lost. Zeros worth
 * the filter's length push it out.
 */
class pad_stream : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pad_stream>;

    static sptr make(std::size_t item_size, std::size_t before = 0, std::size_t after = 0);

    //! Ends the stream as if the input had run out. Safe to call from any thread.
    virtual void end() = 0;

    //! How many items of the input have passed. Safe to call from any thread.
    virtual std::uint64_t items_passed() const = 0;
};

} // namespace gr::modemkit
