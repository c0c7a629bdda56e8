#include "cohpsk/source_estimator.h"

#include "common/simd.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

// Such a bit is wrong once in 22,000 times. From 6 dB of SNR, nearly every bit is surer.
constexpr float sure_ratio = 10;

// The fade begins at this expected share of wrong bits, and is complete at a half. Beginning at
// 0.2 would cost 0.1 dB in fading.
constexpr float hopeless_error_rate = 0.3f;
constexpr float deepest_fade_db = 40;

constexpr int entries = values_of(shape); // of either codebook
using Spectrum = std::array<float, spectrum_bands>;

struct Match {
    int value;
    float error; // squared
};

PerField<int> hard_decisions(const SoftBits& soft_bits)
{
    PerField<int> values{};
    auto soft_bit = soft_bits.begin();
    for (int field = 0; field < field_count; ++field)
        for (int bit = 0; bit < field_bits[field]; ++bit)
            values[field] = 2 * values[field] + (*soft_bit++ > 0);
    return values;
}

int likeliest(const Distribution& posterior)
{
    return std::max_element(posterior.begin(), posterior.end()) - posterior.begin();
}

Spectrum mean_spectrum(const SpeechModel& model, const PerField<Distribution>& posteriors)
{
    Spectrum mean{};
    for (const Field stage : {shape, detail})
        for (int band = 0; band < spectrum_bands; ++band)
            mean[band] += dot(&model.codebooks[stage][band * entries], posteriors[stage]);
    return mean;
}

Match nearest(const std::vector<float>& codebook, const Spectrum& wanted)
{
    std::array<float, entries> errors{};
    for (int band = 0; band < spectrum_bands; ++band) {
#pragma omp simd
        for (int value = 0; value < entries; ++value) {
            const float difference = codebook[band * entries + value] - wanted[band];
            errors[value] += difference * difference;
        }
    }
    const auto best = std::min_element(errors.begin(), errors.end());
    return {int(best - errors.begin()), *best};
}

Match nearest_detail(const SpeechModel& model, int shape_value, Spectrum wanted)
{
    for (int band = 0; band < spectrum_bands; ++band)
        wanted[band] -= model.codebooks[shape][band * entries + shape_value];
    return nearest(model.codebooks[detail], wanted);
}

// The nearest shape does not always lead to the nearest sum, so the likeliest is tried too.
void quantise(const SpeechModel& model, const Spectrum& wanted, PerField<int>& values)
{
    const Match with_likeliest = nearest_detail(model, values[shape], wanted);
    values[detail] = with_likeliest.value;
    const int nearest_shape = nearest(model.codebooks[shape], wanted).value;
    if (nearest_shape == values[shape])
        return;
    const Match with_nearest = nearest_detail(model, nearest_shape, wanted);
    if (with_nearest.error < with_likeliest.error) {
        values[shape] = nearest_shape;
        values[detail] = with_nearest.value;
    }
}

float mean_level(const Distribution& posterior)
{
    float mean = 0;
    for (int value = 0; value < values_of(level); ++value)
        mean += value * posterior[value];
    return mean;
}

float fade_db(const SoftBits& soft_bits)
{
    float error_rate = 0;
    for (const float soft_bit : soft_bits)
        error_rate += 1 / (1 + std::exp(std::abs(soft_bit))) / bits_per_vocoder_frame;
    const float depth = (error_rate - hopeless_error_rate) / (0.5f - hopeless_error_rate);
    return deepest_fade_db * std::max(depth, 0.0f);
}

} // namespace

MODEMKIT_SIMD PerField<int> estimate(const SpeechModel& model, const SoftBits& soft_bits,
                                     const PerField<Distribution>& posteriors)
{
    const auto is_sure = [](float soft_bit) { return std::abs(soft_bit) > sure_ratio; };
    if (std::all_of(soft_bits.begin(), soft_bits.end(), is_sure))
        return hard_decisions(soft_bits);

    PerField<int> values{};
    values[shape] = likeliest(posteriors[shape]);
    quantise(model, mean_spectrum(model, posteriors), values);
    const float faded = mean_level(posteriors[level]) - fade_db(soft_bits) / level_step_db;
    values[level] = std::lround(std::max(faded, 0.0f));
    values[pitch] = likeliest(posteriors[pitch]);
    return values;
}

} // namespace gr::modemkit::cohpsk
