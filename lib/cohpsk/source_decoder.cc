#include "cohpsk/source_decoder.h"

#include "cohpsk/source_estimator.h"
#include "common/simd.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

// Values that are less likely are not followed. Below 1/512, so that some always are.
constexpr float beam_threshold = 1e-3f;

// A voice and its microphone favour some values. Learning which is worth 0.1 dB.
constexpr float speaker_memory = 1 - 1 / 1000.f; // a frame: 40 s
constexpr float prior_frames = 80;               // what the model's own priors count for

const float* row_of(const std::vector<float>& table, int row, int field)
{
    return &table[row * values_of(field)];
}

// P(soft bits | value), scaled so that the hard decision has 1. Each bit doubles the list.
void likelihoods(const float* soft_bits, int field, Distribution& result)
{
    result[0] = 1;
    for (int bit = field_bits[field] - 1, known = 1; bit >= 0; --bit, known *= 2) {
        const float doubt = std::exp(-std::abs(soft_bits[bit]));
        const float if_one = soft_bits[bit] > 0 ? 1 : doubt;
        const float if_zero = soft_bits[bit] > 0 ? doubt : 1;
#pragma omp simd
        for (int i = 0; i < known; ++i) {
            result[known + i] = result[i] * if_one;
            result[i] *= if_zero;
        }
    }
}

} // namespace

SourceDecoder::SourceDecoder(SpeechModel model)
    : d_model(std::move(model)), d_speaker_counts(d_model.priors), d_messages(d_model.priors)
{
    d_steps.fill({{}, d_model.priors, d_model.priors, d_model.priors});
    Bits none;
    restart(none);
}

void SourceDecoder::push(const float* soft_bits, Bits& bits)
{
    [[maybe_unused]] const simd::FlushSubnormals scope;
    std::rotate(d_steps.begin(), d_steps.end() - 1, d_steps.end());
    std::transform(soft_bits, soft_bits + bits_per_vocoder_frame, d_steps[0].soft_bits.begin(),
                   [](float soft_bit) { return std::isnan(soft_bit) ? 0 : soft_bit; });
    filter(d_steps[0], d_steps[1]);
    ++d_held;
    d_is_mid_pair = !d_is_mid_pair;
    if (!d_is_mid_pair)
        release(1, bits);
}

void SourceDecoder::flush(Bits& bits)
{
    [[maybe_unused]] const simd::FlushSubnormals scope;
    release(0, bits);
}

void SourceDecoder::restart(Bits& bits)
{
    flush(bits);
    d_steps[0].filtered = d_model.priors;
    d_is_mid_pair = false;
    for (Distribution& counts : d_speaker_counts)
        std::fill(counts.begin(), counts.end(), 0);
}

// The forward recursion.
MODEMKIT_SIMD void SourceDecoder::filter(Step& step, const Step& before)
{
    const float* soft_bits = step.soft_bits.data();
    for (int field = 0; field < field_count; soft_bits += field_bits[field++]) {
        Distribution &predicted = step.predicted[field], &belief = step.filtered[field];
        std::fill(predicted.begin(), predicted.end(), 0);
        for (int value = 0; value < values_of(field); ++value)
            if (const float probability = before.filtered[field][value];
                probability > beam_threshold)
                add_row(row_of(d_model.transitions[field], value, field), probability, predicted);

        likelihoods(soft_bits, field, belief);
        multiply(belief, predicted);
        weigh_by_speaker(field, belief);
        normalise(belief);
    }
    couple(step.filtered);
    learn_speaker(step.filtered);
}

// By the square root, since the frame before has already said something about the speaker.
void SourceDecoder::weigh_by_speaker(int field, Distribution& belief) const
{
    const Distribution &counts = d_speaker_counts[field], &prior = d_model.priors[field];
#pragma omp simd
    for (std::size_t i = 0; i < belief.size(); ++i)
        belief[i] *= std::sqrt(counts[i] / prior[i] + prior_frames);
}

// The fields form a star around the shape, so one message each way along each arm is exact.
void SourceDecoder::couple(PerField<Distribution>& beliefs)
{
    for (Distribution& message : d_messages)
        std::fill(message.begin(), message.end(), 0);
    for (int value = 0; value < values_of(shape); ++value) {
        if (beliefs[shape][value] <= beam_threshold)
            continue;
        PerField<float> support{};
        float joint = beliefs[shape][value];
        for (int field = detail; field < field_count; ++field) {
            support[field] = dot(row_of(d_model.couplings[field], value, field), beliefs[field]);
            joint *= support[field];
        }
        d_messages[shape][value] = joint / beliefs[shape][value];
        for (int field = detail; field < field_count; ++field)
            add_row(row_of(d_model.couplings[field], value, field), joint / support[field],
                    d_messages[field]);
    }
    for (int field = 0; field < field_count; ++field) {
        multiply(beliefs[field], d_messages[field]);
        normalise(beliefs[field]);
    }
}

void SourceDecoder::learn_speaker(const PerField<Distribution>& beliefs)
{
    for (int field = 0; field < field_count; ++field) {
        for (float& count : d_speaker_counts[field])
            count *= speaker_memory;
        add_row(beliefs[field].data(), 1, d_speaker_counts[field]);
    }
}

// The backward recursion: a value gains as far as it predicts what the next frame turned out to be.
MODEMKIT_SIMD void SourceDecoder::smooth(Step& step, const Step& after)
{
    for (int field = 0; field < field_count; ++field) {
        Distribution &surprise = d_messages[field], &belief = step.smoothed[field];
        for (int value = 0; value < values_of(field); ++value)
            surprise[value] = after.smoothed[field][value] / after.predicted[field][value];
        belief = step.filtered[field];
        for (int value = 0; value < values_of(field); ++value)
            belief[value] *= belief[value] > beam_threshold
                                 ? dot(row_of(d_model.transitions[field], value, field), surprise)
                                 : 0;
        normalise(belief);
    }
}

void SourceDecoder::release(int frames_to_keep, Bits& bits)
{
    d_steps[0].smoothed = d_steps[0].filtered;
    for (int age = 1; age < d_held; ++age)
        smooth(d_steps[age], d_steps[age - 1]);
    for (; d_held > frames_to_keep; --d_held) {
        const Step& step = d_steps[d_held - 1];
        const PerField<int> values = estimate(d_model, step.soft_bits, step.smoothed);
        for (int field = 0; field < field_count; ++field)
            for (int bit = field_bits[field] - 1; bit >= 0; --bit)
                bits.push_back(values[field] >> bit & 1);
    }
}

} // namespace gr::modemkit::cohpsk
