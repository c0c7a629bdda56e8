// The textbook detector: the power behind a short filter that follows the pitch. It assumes nothing
// of the phase, so chirp, drift, flutter and aurora do not matter, but it needs a stronger signal.
//
// Its LLR comes from two distributions of that power. In a gap it is noise, with a heavy tail for
// clicks. In a mark it is near the level of the marks around or, as far as those fade, Rayleigh.
#pragma once

#include "morse/detector.h"
#include "morse/pitch_track.h"

namespace gr::modemkit::morse
{

// How a signal differs from an ideal one.
struct Impairments {
    float contrast;     // key-down power over the noise, behind the filter
    float mistuning_hz; // of what the filter passes; it is large if that is a neighbour
    float spread_hz;    // of the pitch, between its quartiles
    float jitter_hz;    // its usual step from one mark to the next
    float fading;       // 0 for a steady level, and 1 for Rayleigh fading
    float flutter;      // the part of that which is within marks
    bool is_diffuse;    // it fills the channel, as aurora and static do

    bool is_jittery() const;                // in pitch, from mark to mark
    bool is_unsteady(bool is_in_use) const; // too much so for the matched filter
    bool suits_energy_detector(bool is_in_use) const;
};

class EnergyDetector : public Detector
{
public:
    // Without `marks` of an earlier reading, it takes the loudest moments for them. Without the
    // signal's `noise`, it measures that too. The marks before `decided` are final.
    EnergyDetector(const History& history, Tick first, const Signal& signal, float dit,
                   const Marks& marks, Tick decided = 0);

    MarkScores score(Grid grid, int longest) const override;
    Signal measure(const Marks& marks) const override;

    const Signal& signal() const { return d_signal; }
    Marks loud_moments() const;
    Impairments describe(const Marks& marks, const Signal& signal) const;

private:
    void filter(float dit);
    void follow_level(const Marks& marks, Tick decided);
    float noise_between(const Marks& marks) const;
    std::vector<float> tick_llrs(Tick from) const;

    int place(Tick tick) const { return std::clamp(tick, d_from, d_to) - d_from; }

    const History& d_history;
    const Tick d_from, d_to;
    const float d_dit;
    const PitchTrack d_pitch;
    Signal d_signal;
    int d_edge = 0;          // ticks either side of an edge that the filter smears
    float d_noise_share = 0; // of a tick's noise, that passes the filter
    float d_fading = 1;
    bool d_is_diffuse = false;
    Complex d_turn = 0; // of the phase from tick to tick, added up over the marks
    std::vector<Complex> d_samples;
    std::vector<float> d_powers, d_levels; // for each tick: as heard, and as expected of a mark
};

} // namespace gr::modemkit::morse
