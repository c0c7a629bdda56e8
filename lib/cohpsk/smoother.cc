#include "cohpsk/smoother.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

Smoother::Smoother(const Carriers& carriers) : d_carriers(carriers)
{
    for (std::size_t i = 0; i < widths.size(); ++i)
        for (int distance = 1; distance <= reach * widths[i]; ++distance)
            d_bells[i][distance] = std::exp(-distance * distance / (2 * widths[i] * widths[i]));
}

MODEMKIT_SIMD Estimate Smoother::estimate(const Looks& looks, int row, int width_index) const
{
    const int farthest = reach * widths[width_index];
    const int first = std::max(row - farthest, 0), last = std::min(row + farthest, rows - 1);
    Row total{};
    PerCarrier weight = 1e-6f, squared_weight = 0;
    for (int other = first; other <= last; ++other) {
        const float bell = d_bells[width_index][std::abs(other - row)];
        total += looks[other].gain * bell;
        weight += looks[other].certainty * bell;
        squared_weight += looks[other].certainty * (bell * bell);
    }
    const PerCarrier scale = 1 / weight;
    return {total * scale, d_carriers.mean(squared_weight * scale * scale)};
}

} // namespace gr::modemkit::cohpsk
