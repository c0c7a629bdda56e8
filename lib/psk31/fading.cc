#include "psk31/fading.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr int noise_memory = 48, misfit_memory = 200; // symbols
constexpr float worst_misfit = 6;                     // so that one crash does not decide

} // namespace

const std::array<TrackerGains, Fading::count>& Fading::gain_table()
{
    static const auto table = [] {
        std::array<TrackerGains, count> made;
        const float alphas[count] = {0.05f, 0.09f, 0.14f, 0.2f, 0.28f, 0.37f, 0.5f, 0.7f};
        for (int i = 0; i < count; ++i) {
            // Somewhat below Benedict and Bordner's beta. A steady path has no slope to follow.
            const float alpha = alphas[i], beta = i < 2 ? 0 : 0.7f * alpha * alpha / (2 - alpha);
            made[i] = {alpha, beta, 0.12f * alpha, 0.06f * beta};
        }
        return made;
    }();
    return table;
}

float Fading::hear(Complex sample, Complex step)
{
    std::array<float, count> errors;
    for (int i = 0; i < count; ++i) {
        const Complex error = d_paths[i].error(sample, step);
        d_paths[i].follow(error, step, gain_table()[i]);
        errors[i] = std::norm(error);
    }
    const float error = errors[d_best];
    d_heard = std::min(d_heard + 1, noise_memory);
    // A fall in the errors is believed sooner than a rise: it follows every strong start.
    d_noise += (error - d_noise) / (error < d_noise / 30 ? std::min(d_heard, 16) : d_heard);
    d_noise = std::max(d_noise, 1e-12f);
    for (int i = 0; i < count; ++i)
        d_misfits[i] += std::min(errors[i] / d_noise, worst_misfit) - d_misfits[i] / misfit_memory;
    d_best = std::min_element(d_misfits.begin(), d_misfits.end()) - d_misfits.begin();
    return error;
}

void Fading::start_from(Complex gain, float power)
{
    d_paths.fill({gain, 0});
    d_noise = power / 4;
}

void Fading::expect_signal(float power)
{
    d_noise = std::min(d_noise, 2 * power);
    if (std::norm(gain()) > 4 * power)
        d_paths = {};
    for (int i = 0; i < count; ++i)
        d_misfits[i] = std::abs(i - ready);
    d_best = ready;
}

} // namespace gr::modemkit::psk31
