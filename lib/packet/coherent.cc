#include "packet/coherent.h"

namespace gr::modemkit::packet
{

namespace
{

// Competitors are worth tracing back if their log-likelihood ratio is under this, at odds of 400 to
// 1; but not under this Eb/N0 (4.5 dB), at which no frame comes through and where an empty channel
// would waste the time.
constexpr float close_call = 6;
constexpr float least_snr_to_repair = 2.8f;

} // namespace

CoherentDetector::CoherentDetector(const CoherentLanes& settings)
    : d_front_end(settings), d_trellis(settings)
{
    for (int lane = 0; lane < lanes; ++lane) {
        d_trackers[lane] = Tracker(settings[lane]);
        d_repairs[lane] = settings[lane].repairs;
    }
}

void CoherentDetector::detect(const Audio& audio, Decisions& decisions)
{
    Block filtered;
    d_front_end.filter(audio, filtered);
    d_trellis.search(filtered, d_trackers);
    for (int lane = 0; lane < lanes; ++lane) {
        Tracker& tracker = d_trackers[lane];
        const bool repairs = d_repairs[lane] && tracker.snr() > least_snr_to_repair;
        d_trellis.decide(lane, repairs ? close_call * tracker.metric_per_nat() : 0, d_branches);
        decisions[lane].clear();
        for (const Branch& bit : d_branches) {
            tracker.learn(bit);
            decisions[lane].push_back({bit.end - FrontEnd::delay, bit.tone, bit.amplitude,
                                       tracker.noise(), bit.competitor,
                                       bit.margin / tracker.metric_per_nat()});
        }
    }
}

} // namespace gr::modemkit::packet
