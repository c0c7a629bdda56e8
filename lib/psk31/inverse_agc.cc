#include "psk31/inverse_agc.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr int span = 3, memory = 8;  // symbols
constexpr int longest_duck = 96;     // symbols, after which the gain is taken to have settled
constexpr double least_fall = 4;     // a ratio of powers
constexpr double most_fall = 1e5;    // more is silence
constexpr float most_lasting = 1e4f; // so that many ducks cannot overflow it

} // namespace

float InverseAgc::gain(const History& history, Position peak, double freq, bool is_weak)
{
    const double wide = history.power(peak - samples_per_symbol / 2, span * samples_per_symbol);
    const double fall = d_usual_wide / (wide + 1e-80);
    const bool is_ducked =
        d_ducked_for ? fall > 1.2 : is_weak && has_ducked(history, peak, freq, wide);
    if (!is_ducked || fall > most_fall) {
        d_ducked_for = 0;
        const double narrow = std::norm(std::complex<double>(history.windowed(peak, freq, 0)));
        // Slow to rise, so that what follows a crash is not taken for a duck.
        const auto follow = [](double& usual, double power) {
            usual += usual > 0 ? (std::min(power, 3 * usual) - usual) / memory : power;
        };
        follow(d_usual_wide, wide);
        follow(d_usual_narrow, narrow);
        return d_lasting;
    }
    const float gain = std::min(d_lasting * float(std::sqrt(fall)), most_lasting);
    if (++d_ducked_for > longest_duck) {
        d_lasting = gain;
        end_duck();
    }
    return gain;
}

void InverseAgc::cancel()
{
    d_lasting = 1;
    if (d_ducked_for)
        end_duck();
}

void InverseAgc::end_duck()
{
    d_ducked_for = 0;
    d_usual_wide = d_usual_narrow = 0;
}

// A neighbour that stops lowers the channel's power too, but not that of the signal.
bool InverseAgc::has_ducked(const History& history, Position peak, double freq, double wide) const
{
    const bool is_mostly_noise = d_usual_narrow < 0.4 * d_usual_wide;
    if (!is_mostly_noise || wide > d_usual_wide / least_fall)
        return false;
    double narrow = 0;
    for (int ahead = 0; ahead < span; ++ahead)
        narrow += std::norm(
            std::complex<double>(history.windowed(peak + ahead * samples_per_symbol, freq, 0)));
    return narrow / span < d_usual_narrow / least_fall;
}

} // namespace gr::modemkit::psk31
