// Follows a signal's strength through fading, and its phase if the marks share one.
//
// The gain is taken for a random walk, seen once in each mark. Kalman filters run over the marks
// from both ends, so a mark is judged by its neighbours and never confirms itself.
#pragma once

#include "morse/baseband.h"

namespace gr::modemkit::morse
{

// A complex Gaussian.
struct Gaussian {
    Complex mean;
    float variance;
};

// What a mark at some moment should look like.
struct Expectation {
    Gaussian strength; // with a real mean
    Gaussian phasor;   // if the gain is coherent
};

class Gain
{
public:
    // Without `marks`, it has one rough strength for the whole baseband.
    Gain(const Baseband& baseband, const Marks& marks);

    Expectation at(Tick tick) const;
    bool is_coherent() const { return d_is_coherent; }
    float amplitude() const { return std::sqrt(d_power); }
    float slope_variance() const;       // of its change in a tick; 0 unless it fades
    bool is_uneven() const;             // in strength, from mark to mark
    float llr() const { return d_llr; } // of the marks, each as the others predict it
    float phase_step_cost() const { return d_phase_step_cost; } // within a mark

    struct Measurement {
        Tick start, end;
        Gaussian seen;
    };

private:
    // The filters' beliefs after each mark, for the rate of wandering that predicts best.
    struct Smoother {
        std::vector<Measurement> measurements;
        std::vector<Gaussian> forward, backward;
        float wander = 0; // variance a tick

        void fit(float power, float dimensions);
        float filter(int direction, float dimensions, std::vector<Gaussian>& beliefs) const;
        Gaussian at(Tick tick, Gaussian otherwise) const;
    };

    void fit_phase_steps(const std::vector<float>& advantages);
    float find_turn() const;
    void test_phases(const Baseband& baseband);

    Tick d_origin;
    float d_power = 0, d_llr = 0, d_unevenness = 0;
    float d_turn = 0; // radians a tick
    float d_phase_step_cost = 3;
    bool d_is_coherent = false;
    Smoother d_strength, d_phasor;
};

} // namespace gr::modemkit::morse
