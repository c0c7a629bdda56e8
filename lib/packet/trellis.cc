#include "packet/trellis.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

constexpr float tiny = 1e-12f;
// In bits. A competitor that stays apart for longer has lost or gained one.
constexpr int longest_error_event = 12;

// What one sample adds to a metric, if the tone's cosine has this value there.
MODEMKIT_INLINE Reals sample_metric(const Reals& sample, const Reals& cosine, const Reals& level)
{
    return level * (sample * cosine * 2 - level * 0.5f) * (1.0f / samples_per_bit);
}

} // namespace

Trellis::Trellis(const CoherentLanes& settings)
{
    for (int lane = 0; lane < lanes; ++lane) {
        d_forgetting.set(lane, settings[lane].forgetting_factor);
        for (int index : {0, 1}) {
            Tone& tone = d_tones[index];
            const float step = 2 * M_PI * settings[lane].tones_hz[index] / sample_rate;
            for (int i = 0; i < samples_per_bit; ++i)
                tone.correlator[i].set(lane, std::polar(2.0f / samples_per_bit, -step * i));
            tone.sample_rotation.set(lane, std::polar(1.0f, step));
            tone.nominal_rotation.set(lane, std::polar(1.0f, step * samples_per_bit));
        }
    }
}

MODEMKIT_SIMD void Trellis::search(const Block& block, const std::array<Tracker, lanes>& trackers)
{
    for (int index : {0, 1}) {
        float errors[lanes];
        for (int lane = 0; lane < lanes; ++lane) {
            d_tones[index].level.set(lane, trackers[lane].level(index));
            errors[lane] = trackers[lane].frequency_error(index);
        }
        const Reals radians = Reals::load(errors);
        d_tones[index].bit_rotation = d_tones[index].nominal_rotation *
                                      simd::phasor(radians * float(0.5 / M_PI)) * d_forgetting;
    }
    for (int lane = 0; lane < lanes; ++lane) {
        d_stretch_cost.set(lane, trackers[lane].slip_cost(+1));
        d_cut_cost.set(lane, trackers[lane].slip_cost(-1));
    }

    std::copy(d_samples.end() - (samples_per_bit - 1), d_samples.end(), d_samples.begin());
    std::copy(block.begin(), block.end(), d_samples.begin() + samples_per_bit - 1);
    for (int n = 0; n < block_length; ++n, ++d_now) {
        add_bit(&d_samples[n]);
        choose_timing(&d_samples[n + samples_per_bit - 2]);
    }
    find_best();
}

// Two paths lead to each state. They differ in the oldest tone, which the state now forgets.
void Trellis::add_bit(const Reals* samples)
{
    const Paths& before = d_survivors[d_now % samples_per_bit];
    for (int index : {0, 1}) {
        const Tone& tone = d_tones[index];
        Complexes correlation = {0, 0};
        for (int i = 0; i < samples_per_bit; ++i)
            correlation += tone.correlator[i] * samples[i];

        for (int state = index; state < states; state += 2) {
            // With a long memory a reference grows by the part of the correlation that has the
            // expected phase, and with a short one by all of it.
            const Path &low = before[state / 2], &high = before[(state + states) / 2];
            const Reals low_amplitude = sqrt(norm(low.reference + correlation) + tiny) - low.size;
            const Reals high_amplitude =
                sqrt(norm(high.reference + correlation) + tiny) - high.size;
            const Reals low_metric = low.metric + tone.level * low_amplitude;
            const Reals high_metric = high.metric + tone.level * high_amplitude;

            const Reals margin = low_metric - high_metric;
            const Complexes reference = where_negative(margin, high.reference, low.reference);
            const Reals size = where_negative(margin, high.size, low.size);
            const Reals amplitude = where_negative(margin, high_amplitude, low_amplitude);

            Unslipped& path = d_unslipped[d_now % 4][state];
            path.metric = max(low_metric, high_metric) - tone.level * tone.level * 0.5f;
            path.reference = (reference + correlation) * tone.bit_rotation;
            path.size = (size + amplitude) * d_forgetting;
            path.phase_scale = 1 / (path.size + tiny);

            Step& step = d_steps[d_now % history][state];
            step.margin = margin;
            step.amplitude = amplitude;
            step.quadrature = (correlation * conj(reference)).im * path.phase_scale;
        }
    }
}

// Three paths can end with samples[0], which is the last but one: the one that does so by itself,
// an earlier one whose last bit is stretched to take it in, and a later one that is cut short.
void Trellis::choose_timing(const Reals* samples)
{
    for (int state = 0; state < states; ++state) {
        const Tone& tone = d_tones[state % 2];
        const Unslipped& early = d_unslipped[(d_now - 2) % 4][state];
        const Unslipped& punctual = d_unslipped[(d_now - 1) % 4][state];
        const Unslipped& late = d_unslipped[d_now % 4][state];

        const Complexes stretched_reference = early.reference * tone.sample_rotation;
        const Complexes cut_reference = late.reference * conj(tone.sample_rotation);
        const Reals stretched =
            early.metric - d_stretch_cost +
            sample_metric(samples[0], early.reference.re * early.phase_scale, tone.level);
        const Reals cut =
            late.metric - d_cut_cost -
            sample_metric(samples[1], cut_reference.re * late.phase_scale, tone.level);

        const Reals slipped = max(stretched, cut);
        const Reals stretches = cut - stretched, slips = punctual.metric - slipped;
        const auto choose = [&](const auto& if_early, const auto& if_neither, const auto& if_late) {
            return where_negative(slips, where_negative(stretches, if_early, if_late), if_neither);
        };
        Path& path = d_survivors[(d_now - 1) % samples_per_bit][state];
        path.metric = max(punctual.metric, slipped);
        path.reference = choose(stretched_reference, punctual.reference, cut_reference);
        path.size = choose(early.size, punctual.size, late.size);
        d_steps[(d_now - 1) % history][state].slip = choose(Reals(1), Reals(0), Reals(-1));
    }
}

void Trellis::find_best()
{
    Reals best = -INFINITY;
    for (int age = 0; age < samples_per_bit; ++age)
        for (int state = 0; state < states; ++state) {
            const Reals& metric = d_survivors[(d_now - 2 - age) % samples_per_bit][state].metric;
            d_best = where_negative(best - metric, Reals(age * states + state), d_best);
            best = max(best, metric);
        }
    const auto keep_small = [&](auto& ring) {
        for (auto& paths : ring)
            for (Path& path : paths)
                path.metric = path.metric - best;
    };
    keep_small(d_survivors);
    keep_small(d_unslipped);
}

// The bit that ends at `place`, which then moves to the bit before.
inline Branch Trellis::step_back(int lane, Place& place) const
{
    const auto step_at = [&](std::uint64_t end) -> const Step& {
        return d_steps[end % history][place.state];
    };
    const int slip = step_at(place.end).slip[lane];
    const Step& step = step_at(place.end - slip);
    const float margin = step.margin[lane];
    const Branch bit = {place.end,
                        place.state % 2,
                        slip,
                        step.amplitude[lane],
                        step.quadrature[lane],
                        std::abs(margin),
                        0};
    place = {place.end - slip - samples_per_bit, (place.state + std::signbit(margin) * states) / 2};
    return bit;
}

void Trellis::decide(int lane, float close_margin, std::vector<Branch>& bits)
{
    bits.clear();
    const std::int64_t now = d_now;
    const int best = d_best[lane];
    Place place = {now - 2 - best / states, best % states};
    // The path may place the last decided bit a little later than the previous one did.
    while (place.end > d_decided[lane] + samples_per_bit / 2) {
        Branch bit = step_back(lane, place);
        if (bit.end < now - delay) {
            bit.competitor = bit.margin < close_margin ? find_competitor(lane, place) : 0;
            bits.push_back(bit);
        }
    }
    std::reverse(bits.begin(), bits.end());
    if (!bits.empty())
        d_decided[lane] = bits.back().end;
}

// Follows the path at `best`, and the one that lost to it, back to where they parted.
std::uint32_t Trellis::find_competitor(int lane, Place best) const
{
    Place competitor = {best.end, best.state ^ states / 2};
    std::uint32_t differences = 0;
    for (int age = 1; age <= longest_error_event; ++age) {
        if (competitor.state == best.state)
            return differences;
        differences |= (step_back(lane, best).tone ^ step_back(lane, competitor).tone) << age;
    }
    return 0;
}

} // namespace gr::modemkit::packet
