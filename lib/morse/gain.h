// Follows a signal's strength through fading, and its phase if the marks share one.
//
// The gain is taken for a random walk, seen once in each mark. Kalman filters run over the marks
// from both ends, so a mark is judged by its neighbours and never confirms itself.
#pragma once

#include "morse/strip.h"

namespace gr::modemkit::morse
{

// A complex Gaussian.
struct Belief {
    Complex mean;
    float variance;
};

// What a mark at some moment should look like.
struct Expectation {
    Belief strength; // with a real mean
    Belief phasor;   // if the gain is coherent
};

class Gain
{
public:
    // Before any mark is known: one rough strength for the strip from `from` on.
    Gain(const Strip& strip, Tick from);
    Gain(const Strip& strip, const Marks& marks);

    Expectation at(Tick tick) const;
    bool is_coherent() const { return d_is_coherent; }
    float amplitude() const { return std::sqrt(d_power); }
    float slope_variance() const; // of its change in a tick; 0 unless it fades

    struct Sighting {
        Tick start, end;
        Belief seen;
    };

private:
    // The filters' beliefs after each mark, for the rate of wandering that predicts best.
    struct Walk {
        std::vector<Sighting> sightings;
        std::vector<Belief> forward, backward;
        float wander = 0; // variance a tick

        void fit(float power, float dimensions);
        float filter(int direction, float dimensions, std::vector<Belief>& beliefs) const;
        Belief at(Tick tick, Belief otherwise) const;
    };

    float find_turn() const;
    bool phases_agree(const Strip& strip) const;

    Tick d_origin;
    float d_power = 0;
    float d_turn = 0; // radians a tick
    bool d_is_coherent = false;
    Walk d_strength, d_phasor;
};

} // namespace gr::modemkit::morse
