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

    //! Also gives the zeros that go after whenever the input pauses for this long. Call it first.
    virtual void pad_gaps(double seconds) = 0;

    // The rest are safe to call from any thread.

    //! Ends the stream as if the input had run out.
    virtual void end() = 0;

    //! How many items of the input have passed.
    virtual std::uint64_t items_passed() const = 0;

    //! The same, with the zeros.
    virtual std::uint64_t items_given() const = 0;

    //! Whether it has items to give, so that only a full output can hold it up.
    virtual bool is_waiting_for_room() const = 0;

    //! Whether it has given its last item.
    virtual bool is_done() const = 0;
};

} // namespace gr::modemkit
