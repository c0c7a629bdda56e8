// The sender's symbol clock: a Kalman filter for the instant of a symbol and for the period.
#pragma once

#include "psk31/waveform.h"

#include <utility>

namespace gr::modemkit::psk31
{

class Clock
{
public:
    explicit Clock(double instant) : d_instant(instant) {}

    // Of the oldest undecided symbol, or of one `ahead` of it.
    double instant(int ahead = 0) const { return d_instant + ahead * d_period; }

    // `weighted_error` is how much later the symbol `ahead` seemed to be, times `weight`, which is
    // one over the variance of that, in samples.
    void correct(int ahead, double weighted_error, double weight)
    {
        const double with_instant = d_instant_variance + ahead * d_covariance;
        const double with_period = d_covariance + ahead * d_period_variance;
        const double share = 1 / (1 + weight * (with_instant + ahead * with_period));
        d_instant += with_instant * share * weighted_error;
        d_period += with_period * share * weighted_error;
        d_instant_variance -= with_instant * with_instant * share * weight;
        d_covariance -= with_instant * with_period * share * weight;
        d_period_variance -= with_period * with_period * share * weight;
        d_period =
            std::fmin(std::fmax(d_period, 0.98 * samples_per_symbol), 1.02 * samples_per_symbol);
    }

    // A strong signal can afford to assume nothing of the sender's clock.
    void allow_any_period()
    {
        if (!std::exchange(d_allows_any_period, true))
            d_period_variance += 1e-2;
    }

    void tick() { d_instant += d_period; }

    // Once a symbol while there is a signal. One that is `unsteady` may have any clock.
    void age(bool unsteady)
    {
        if (unsteady) {
            d_instant_variance += 30 * instant_wander;
            d_period_variance += 1e3 * period_wander;
        }
        d_instant_variance += 2 * d_covariance + d_period_variance + instant_wander;
        d_covariance += d_period_variance;
        d_period_variance += period_wander;
    }

private:
    static constexpr double instant_wander = 4e-4, period_wander = 1e-9; // samples squared

    double d_instant, d_period = samples_per_symbol;
    double d_instant_variance = 2, d_covariance = 0;
    double d_period_variance = 4e-4; // sound cards are up to about 1000 ppm off
    bool d_allows_any_period = false;
};

} // namespace gr::modemkit::psk31
