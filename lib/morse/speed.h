// Tries every speed at once on a stretch of signal, with textbook timing and no code table.
#pragma once

#include "morse/detector.h"
#include "morse/fist.h"

#include <array>

namespace gr::modemkit::morse
{

class SpeedSearch
{
public:
    explicit SpeedSearch(SpeedRange range);

    // The length of a dit, in ticks.
    float best_dit(const Detector& detector, Tick from, Tick to) const;

private:
    static constexpr int speeds = 16;
    using PerSpeed = std::array<float, speeds>;

    PerSpeed d_dits;
    std::vector<PerSpeed> d_marks, d_gaps; // the priors of each length, in frames
};

} // namespace gr::modemkit::morse
