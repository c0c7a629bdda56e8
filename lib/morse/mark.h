// The units and the elements that every stage speaks of. Scores are natural logarithms of odds.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace gr::modemkit::morse
{

using Complex = std::complex<float>;
using Tick = std::int64_t; // two input samples

constexpr int sample_rate = 500;
constexpr int tick_rate = 250;
constexpr float impossible = -1e9f;

constexpr Tick ticks(double seconds)
{
    return Tick(seconds * tick_rate);
}
constexpr float dit_at(float wpm)
{
    return 1.2f * tick_rate / wpm;
}
constexpr float wpm_of(float dit)
{
    return 1.2f * tick_rate / dit;
}
constexpr float square(float x)
{
    return x * x;
}

constexpr float own_hz = 36; // either side of a signal: its own keying fills so much

// Zero, unless it is a number so small that sums of powers cannot overflow.
inline Complex without_fault(Complex sample)
{
    return std::norm(sample) < 1e26f ? sample : Complex{};
}

enum class Element { dit, dah, steady }; // steady: a piece of a carrier

// One time that the key was down.
struct Mark {
    Tick start, end;
    Element element;
    bool ends_character = false;
    int symbol = -1; // of the character that it ends: a row of the table, or -1 for none
    float llr = 0;   // what the samples say for it
    float prior = 0; // what its length, the gap before it and its character say
    bool starts_word = false;
    float confidence = 1;         // in the character that it ends
    std::optional<float> hz = {}; // of that character, if it has been measured

    float length() const { return end - start; }
    bool is_steady() const { return element == Element::steady; }
};

using Marks = std::vector<Mark>;

template <int Size>
std::array<float, Size> hann(double height)
{
    std::array<float, Size> window;
    for (int i = 0; i < Size; ++i)
        window[i] = height * square(std::sin(M_PI * (i + 0.5) / Size));
    return window;
}

// The value that `share` of them lie below.
inline float quantile(std::vector<float> values, float share)
{
    if (values.empty())
        return 0;
    const auto place = values.begin() + std::size_t(share * (values.size() - 1) + 0.5f);
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

// The same for a few values. Counting has no branches, and so is quicker than selecting.
template <std::size_t Count>
float quantile_of(const std::array<float, Count>& values, float share)
{
    const int place = share * (Count - 1) + 0.5f;
    std::array<int, Count> below{};
    for (const float value : values)
        for (std::size_t i = 0; i < Count; ++i)
            below[i] += value < values[i];
    float found = std::numeric_limits<float>::lowest();
    for (std::size_t i = 0; i < Count; ++i)
        found = std::max(found, below[i] <= place ? values[i] : found);
    return found;
}

// So many values in a row, from `first` on.
template <std::size_t Count, typename Iterator>
std::array<float, Count> row_of(Iterator first)
{
    std::array<float, Count> values;
    std::copy_n(first, Count, values.begin());
    return values;
}

// Of the powers in gaps: a mean, so that clicks count; but limited, so that a mark that was missed
// hardly does.
inline float limited_mean(const std::vector<float>& powers)
{
    const float limit = 3 * quantile(powers, 0.85f);
    float total = 0;
    for (const float power : powers)
        total += std::min(power, limit);
    return total / powers.size();
}

} // namespace gr::modemkit::morse
