#include "cohpsk/paths.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

constexpr float memory_frames = 32; // 2.6 s: half or twice this costs under 0.03 dB
constexpr float caution = 1.2f;     // overstates the noise, of which little then passes as a path

// Added to every eigenvalue, so that patterns stay distinct while there are fewer frames than
// paths.
constexpr float loading = 0.1f;

} // namespace

Paths::Paths(const Carriers& carriers, const PerCarrier& weights) : d_carriers(carriers.count)
{
    weigh(weights);
    for (int i = 0; i < most_paths; ++i)
        d_paths[i].pattern.set(i, 1);
}

void Paths::weigh(const PerCarrier& weights)
{
    d_whiten = sqrt(weights);
    d_restore = 1 / (d_whiten + tiny);
}

Row Paths::times_covariance(const Row& pattern) const
{
    const Row scaled = pattern * d_whiten;
    Row product{};
    for (int lane = 0; lane < lanes; ++lane)
        product += d_covariance[lane] * scaled[lane];
    return product * d_whiten;
}

// One step of the power method a frame keeps up with a covariance that changes over seconds.
void Paths::refine_patterns()
{
    // The largest eigenvalue that so few frames of noise alone would show (Marchenko and Pastur).
    // The average starts even and ends exponential, so it spans one to two times d_frames.
    const float chance = std::pow(1 + std::sqrt(d_carriers / (1.5f * d_frames)), 2.0f);
    for (int i = 0; i < most_paths; ++i) {
        Row next = times_covariance(d_paths[i].pattern) + d_paths[i].pattern * loading;
        for (int j = 0; j < i; ++j)
            next = next - d_paths[j].pattern * sum(next * conj(d_paths[j].pattern));
        const float eigenvalue = std::sqrt(sum(norm(next)) + tiny);
        d_paths[i] = {next * (1 / eigenvalue), std::max(eigenvalue - chance, 0.0f)};
    }
}

MODEMKIT_SIMD void Paths::learn(const Row& gains, const PerCarrier& weights)
{
    weigh(weights);
    d_frames = std::min(d_frames + 1, memory_frames);
    for (int lane = 0; lane < lanes; ++lane) {
        Row& column = d_covariance[lane];
        column += (gains * std::conj(gains[lane]) - column) * (1 / d_frames);
    }
    refine_patterns();
}

MODEMKIT_SIMD Row Paths::clean(const Estimate& estimate) const
{
    const Row gains = estimate.gain * d_whiten;
    Row known{};
    float other_dimensions = d_carriers;
    for (const auto& [pattern, strength] : d_paths) {
        if (strength == 0)
            continue;
        const float share = strength / (strength + estimate.noise * rows_per_frame); // Wiener's
        known += pattern * (share * sum(gains * conj(pattern)));
        other_dimensions -= share;
    }
    // The rest is kept as far as it exceeds the noise (James and Stein): it may be a new path.
    const Row rest = gains - known;
    const float noise = caution * other_dimensions * estimate.noise;
    const float share = std::max(1 - noise / (sum(norm(rest)) + tiny), 0.0f);
    return (known + rest * share) * d_restore;
}

} // namespace gr::modemkit::cohpsk
