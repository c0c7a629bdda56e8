#include "cohpsk/waveform.h"

#include <algorithm>
#include <array>

namespace gr::modemkit::cohpsk
{

namespace
{

constexpr double spacing_hz = 112.5;
constexpr double spacing_exponent = 0.98;
constexpr float pilot_signs[pilot_rows][carriers_per_copy] = {{1, -1, 1, -1, 1, -1, -1},
                                                              {-1, 1, 1, -1, 1, 1, 1}};

} // namespace

Carriers::Carriers(bool diversity) : count(diversity ? 2 * carriers_per_copy : carriers_per_copy)
{
    for (int c = 0; c < count; ++c) {
        used.set(lane_of(c), 1);
        hz.set(lane_of(c), spacing_hz * (std::pow(c + 1, spacing_exponent) - (count + 1) / 2.0));
        for (int row = 0; row < pilot_rows; ++row)
            pilots[row].set(lane_of(c), pilot_signs[row][c % carriers_per_copy]);
    }
}

float Carriers::median(const PerCarrier& values) const
{
    std::array<float, lanes> sorted{};
    for (int c = 0; c < count; ++c)
        sorted[c] = values[lane_of(c)];
    std::nth_element(sorted.begin(), sorted.begin() + count / 2, sorted.begin() + count);
    return sorted[count / 2];
}

float pulse(int n)
{
    if (n < 0 || n >= pulse_length)
        return 0;
    // The samples straddle the three times at which this is 0 / 0.
    const double t = (n - (pulse_length - 1) / 2.0) / row_length;
    const double top = std::sin(M_PI * t / 2) + 2 * t * std::cos(3 * M_PI * t / 2);
    return top / (M_PI * t * (1 - 4 * t * t)) / row_length;
}

} // namespace gr::modemkit::cohpsk
