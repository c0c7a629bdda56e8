// Estimates each carrier's channel gain from the rows around it in time.
//
// A row times the conjugate of its symbols is a least-squares estimate of the gain. Pilots are
// known, and soft decisions stand in for the data. These raw estimates are averaged under a
// Gaussian window.
#pragma once

#include "cohpsk/waveform.h"

#include <array>

namespace gr::modemkit::cohpsk
{

struct RawEstimate {
    Row gain{};
    float weight = 0; // 0 where there is no row, or none decided yet
};

struct Estimate {
    Row gain;
    float noise; // the gain's error power, as a share of the noise in one row
};

class Smoother
{
public:
    static constexpr int rows = 8 * rows_per_frame;
    using RawEstimates = std::array<RawEstimate, rows>; // oldest first

    // The window's standard deviation in rows: from polar flutter to a steady path.
    static constexpr std::array<float, 5> widths = {1.5f, 2.5f, 4, 6.5f, 10};

    Smoother();

    // The gain at `row`, from all the others: a symbol must not vouch for its own decision.
    Estimate estimate(const RawEstimates& raw_estimates, int row, int width_index) const;

private:
    static constexpr float reach = 3; // standard deviations

    std::array<std::array<float, rows>, widths.size()> d_windows{}; // by distance in rows
};

} // namespace gr::modemkit::cohpsk
