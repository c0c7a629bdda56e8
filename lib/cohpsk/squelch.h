// Decides, pilot pair by pilot pair, whether the signal is still there.
//
// It is Page's CUSUM test. Each pair adds a drift term to the statistic and takes its own evidence
// off: a fade is in doubt for a while and then confirmed, the end of an over never is.
#pragma once

#include "cohpsk/pilots.h"

namespace gr::modemkit::cohpsk
{

class Squelch
{
public:
    Squelch(const PilotPair& first, int carriers);

    void hear(const PilotPair& pair);

    // The latest pair by itself held at least a trace of the signal.
    bool heard() const { return d_heard; }

    // The signal has lasted up to the latest pair.
    bool confirmed() const { return d_doubtful_frames == 0; }
    bool lost() const;

    // See Recognition.
    float score() const { return d_score; }

    static constexpr int longest_doubt = 20; // frames

private:
    void settle(float evidence);

    int d_carriers;
    Row d_expected;
    Turn<lanes> d_matched, d_opposed;
    float d_filled = 0; // how far the averages have risen from zero
    float d_score = 0;
    float d_usual_evidence;
    float d_cusum = 0;
    float d_unbounded_cusum = 0; // the same, with no ceiling
    int d_doubtful_frames = 0;
    bool d_heard = true;
};

} // namespace gr::modemkit::cohpsk
