// Cleans a channel estimate by looking across the carriers.
//
// Each path through the ionosphere leaves one fixed pattern of phases on the carriers; only its
// strength and common phase fade. So two paths span two of the 14 dimensions, and what lies in the
// other twelve is noise. The patterns are learnt, as the main eigenvectors of the gains'
// covariance.
#pragma once

#include "cohpsk/smoother.h"

namespace gr::modemkit::cohpsk
{

class Paths
{
public:
    Paths(const Carriers& carriers, const PerCarrier& weights);

    // Takes one frame's gains, scaled to hold as much noise as one row, and one over that noise.
    void learn(const Row& gains, const PerCarrier& weights);

    Row clean(const Estimate& estimate) const;

private:
    static constexpr int most_paths = 4; // more than these are left to the smoother alone

    // Patterns are of unit length, and in units in which every carrier has a noise power of 1.
    struct Path {
        Row pattern{};
        float strength = 0; // power above that noise
    };

    void weigh(const PerCarrier& weights);
    Row times_covariance(const Row& pattern) const;
    void refine_patterns();

    int d_carriers;
    std::array<Row, lanes> d_covariance{}; // by column
    std::array<Path, most_paths> d_paths{};
    PerCarrier d_whiten, d_restore;
    float d_frames = 0;
};

} // namespace gr::modemkit::cohpsk
