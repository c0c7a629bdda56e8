// The units and the elements that every stage speaks of. Scores are natural logarithms of odds.
#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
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
    float confidence = 1; // in the character that it ends

    float length() const { return end - start; }
    bool is_steady() const { return element == Element::steady; }
};

using Marks = std::vector<Mark>;

// The value that `share` of them lie below.
inline float quantile(std::vector<float> values, float share)
{
    if (values.empty())
        return 0;
    const auto place = values.begin() + std::size_t(share * (values.size() - 1) + 0.5f);
    std::nth_element(values.begin(), place, values.end());
    return *place;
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
