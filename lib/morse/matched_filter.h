// The sensitive detector: a filter matched to a mark of every length, with the gain that the marks
// around it predict. It assumes a tone whose pitch is known, and steady for a good part of a dit.
#pragma once

#include "morse/fast_fading.h"
#include "morse/gain.h"

namespace gr::modemkit::morse
{

class MatchedFilter : public Detector
{
public:
    // `marks` are those of an earlier reading, if there is one.
    MatchedFilter(Baseband baseband, const Signal& signal, const Marks& marks);

    MarkScores score(Grid grid, int longest) const override;
    Signal measure(const Marks& marks) const override;

    const Baseband& baseband() const { return d_baseband; }
    const Gain& gain() const { return d_gain; }

private:
    void fill(MarkScores& scores, Grid grid, int longest) const;
    void add_slopes(MarkScores& scores, float variance, Grid grid, int longest) const;
    void allow_phase_steps(MarkScores& scores, Grid grid, int longest) const;

    const Baseband d_baseband;
    const Signal d_signal;
    const Gain d_gain;
    std::optional<Fading> d_fading; // if that explains the marks better than d_gain does
};

} // namespace gr::modemkit::morse
