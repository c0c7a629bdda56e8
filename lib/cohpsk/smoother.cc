#include "cohpsk/smoother.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

Smoother::Smoother()
{
    for (std::size_t i = 0; i < widths.size(); ++i)
        for (int distance = 1; distance <= reach * widths[i]; ++distance)
            d_windows[i][distance] = std::exp(-distance * distance / (2 * widths[i] * widths[i]));
}

MODEMKIT_SIMD Estimate Smoother::estimate(const RawEstimates& raw_estimates, int row,
                                          int width_index) const
{
    const int farthest = reach * widths[width_index];
    const int first = std::max(row - farthest, 0), last = std::min(row + farthest, rows - 1);
    Row total{};
    float weights = 1e-12f, squared_weights = 0;
    for (int other = first; other <= last; ++other) {
        const float weight =
            raw_estimates[other].weight * d_windows[width_index][std::abs(other - row)];
        total += raw_estimates[other].gain * weight;
        weights += weight;
        squared_weights += weight * weight;
    }
    return {total * (1 / weights), squared_weights / (weights * weights)};
}

} // namespace gr::modemkit::cohpsk
