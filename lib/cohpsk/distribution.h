// Arithmetic on the probabilities of a vocoder field's values.
#pragma once

#include <vector>

namespace gr::modemkit::cohpsk
{

// A number for each value. A `row` is as many numbers, from a table.
using Distribution = std::vector<float>;

inline float dot(const float* row, const Distribution& weights)
{
    float total = 0;
#pragma omp simd reduction(+ : total)
    for (std::size_t i = 0; i < weights.size(); ++i)
        total += row[i] * weights[i];
    return total;
}

inline void add_row(const float* row, float weight, Distribution& total)
{
#pragma omp simd
    for (std::size_t i = 0; i < total.size(); ++i)
        total[i] += weight * row[i];
}

inline void multiply(Distribution& belief, const Distribution& factors)
{
#pragma omp simd
    for (std::size_t i = 0; i < belief.size(); ++i)
        belief[i] *= factors[i];
}

inline void normalise(Distribution& belief)
{
    float total = 0;
#pragma omp simd reduction(+ : total)
    for (std::size_t i = 0; i < belief.size(); ++i)
        total += belief[i];
    for (float& probability : belief)
        probability *= 1 / total;
}

} // namespace gr::modemkit::cohpsk
