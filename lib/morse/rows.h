// Arithmetic on the canceller's window of samples, in loops that the compiler can vectorise.
#pragma once

#include "morse/canceller.h"

namespace gr::modemkit::morse::rows
{

constexpr int size = Canceller::window;

// With zeros on both sides, so that no filter need look out for the ends.
template <typename T>
class Row
{
public:
    T& operator[](int n) { return d_values[lead + n]; }
    const T& operator[](int n) const { return d_values[lead + n]; }

private:
    static constexpr int lead = 16;
    std::array<T, size + 2 * lead> d_values{};
};

using Samples = Row<Complex>;
using Levels = Row<float>;

template <typename Value>
auto row_from(Value value)
{
    Row<decltype(value(0))> row;
    for (int n = 0; n < size; ++n)
        row[n] = value(n);
    return row;
}

// Combines each value with those within `Reach` of it.
template <int Reach, typename T, typename Combine>
Row<T> sliding(const Row<T>& row, Combine combine)
{
    return row_from([&](int n) {
        T all = row[n];
#pragma GCC unroll 16
        for (int k = 1; k <= Reach; ++k)
            all = combine(all, combine(row[n - k], row[n + k]));
        return all;
    });
}

// A moving average of a moving average, which makes a trapezoidal window.
template <int Wide, int Narrow, typename T>
Row<T> smoothed(const Row<T>& row)
{
    constexpr float gain = 1.0f / ((2 * Wide + 1) * (2 * Narrow + 1));
    const auto add = [](T a, T b) { return a + b; };
    const Row<T> sums = sliding<Narrow>(sliding<Wide>(row, add), add);
    return row_from([&](int n) { return gain * sums[n]; });
}

// Unlike std::max and std::min, these return no reference, which would keep a loop scalar.
constexpr auto larger = [](float a, float b) { return a > b ? a : b; };
constexpr auto smaller = [](float a, float b) { return a < b ? a : b; };

// Roughly the value that `share` of them lie below.
inline float level_of(const Levels& row, float share)
{
    std::array<float, 32> some;
    for (std::size_t i = 0; i < some.size(); ++i)
        some[i] = row[(2 * i + 1) * size / (2 * some.size())];
    return quantile_of(some, share);
}

} // namespace gr::modemkit::morse::rows
