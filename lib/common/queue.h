// A first-in, first-out queue that never allocates.
#pragma once

#include <array>
#include <cassert>

namespace gr::modemkit
{

template <typename Item, int Capacity>
class Queue
{
public:
    bool empty() const { return d_size == 0; }

    void push(const Item& item)
    {
        assert(d_size < Capacity);
        d_items[(d_oldest + d_size++) % Capacity] = item;
    }

    Item pop()
    {
        assert(d_size > 0);
        const Item& item = d_items[d_oldest];
        d_oldest = (d_oldest + 1) % Capacity;
        --d_size;
        return item;
    }

private:
    std::array<Item, Capacity> d_items{};
    int d_oldest = 0;
    int d_size = 0;
};

} // namespace gr::modemkit
