// The sender's symbol clock: a Kalman filter for the instant of a symbol and for the period.
#pragma once

#include "psk31/waveform.h"

namespace gr::modemkit::psk31
{

class Clock
{
public:
    explicit Clock(double instant) : d_instant(instant) {}

    // Of the oldest undecided symbol, or of one `ahead` of it.
    double instant(int ahead = 0) const { return d_instant + ahead * d_period; }

    // `weighted_error` is how much later that symbol seemed to be, times `weight`, which is one
    // over the variance of that, in samples.
    void correct(double weighted_error, double weight)
    {
        const double share = 1 / (1 + weight * d_instant_variance);
        d_instant += d_instant_variance * share * weighted_error;
        d_period += d_covariance * share * weighted_error;
        d_period_variance -= d_covariance * d_covariance * share * weight;
        d_covariance *= share;
        d_instant_variance *= share;
        d_period =
            std::fmin(std::fmax(d_period, 0.98 * samples_per_symbol), 1.02 * samples_per_symbol);
    }

    void tick(bool is_tracking)
    {
        d_instant += d_period;
        if (!is_tracking)
            return;
        d_instant_variance += 2 * d_covariance + d_period_variance + instant_wander;
        d_covariance += d_period_variance;
        d_period_variance += period_wander;
    }

private:
    static constexpr double instant_wander = 4e-4, period_wander = 1e-9; // samples squared

    double d_instant, d_period = samples_per_symbol;
    double d_instant_variance = 2, d_covariance = 0;
    double d_period_variance = 4e-4; // sound cards are up to about 1000 ppm off
};

} // namespace gr::modemkit::psk31
