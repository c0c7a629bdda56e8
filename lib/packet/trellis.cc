#include "packet/trellis.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

constexpr float tiny = 1e-12f;
constexpr int widest_rival = 12; // bits; one that stays apart for longer has lost or gained a bit

// What one sample adds to a score, if the tone's cosine has this value there.
MODEMKIT_INLINE Reals sample_score(const Reals& sample, const Reals& cosine, const Reals& level)
{
    return level * (sample * cosine * 2 - level * 0.5f) * (1.0f / samples_per_bit);
}

} // namespace

Trellis::Trellis(const Tunings& tunings)
{
    for (int lane = 0; lane < lanes; ++lane) {
        d_memory.set(lane, tunings[lane].memory);
        for (int index : {0, 1}) {
            Tone& tone = d_tones[index];
            const float step = 2 * M_PI * tunings[lane].tones_hz[index] / sample_rate;
            for (int i = 0; i < samples_per_bit; ++i)
                tone.correlator[i].set(lane, std::polar(2.0f / samples_per_bit, -step * i));
            tone.sample_turn.set(lane, std::polar(1.0f, step));
            tone.nominal_turn.set(lane, std::polar(1.0f, step * samples_per_bit));
        }
    }
}

MODEMKIT_SIMD void Trellis::search(const Block& block, const std::array<Tracker, lanes>& trackers)
{
    for (int index : {0, 1}) {
        Reals turn{};
        for (int lane = 0; lane < lanes; ++lane) {
            d_tones[index].level.set(lane, trackers[lane].level(index));
            turn.set(lane, trackers[lane].turn(index));
        }
        d_tones[index].bit_turn =
            d_tones[index].nominal_turn * simd::phasor(turn * float(0.5 / M_PI)) * d_memory;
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
        Complexes heard = {0, 0};
        for (int i = 0; i < samples_per_bit; ++i)
            heard += tone.correlator[i] * samples[i];

        for (int state = index; state < states; state += 2) {
            // With a long memory a sum grows by the part of the correlation that has the expected
            // phase, and with a short one by all of it.
            const Path &low = before[state / 2], &high = before[(state + states) / 2];
            const Reals low_growth = sqrt(norm(low.sum + heard) + tiny) - low.size;
            const Reals high_growth = sqrt(norm(high.sum + heard) + tiny) - high.size;
            const Reals low_score = low.score + tone.level * low_growth;
            const Reals high_score = high.score + tone.level * high_growth;

            const Reals margin = low_score - high_score;
            const Complexes sum = where_negative(margin, high.sum, low.sum);
            const Reals size = where_negative(margin, high.size, low.size);
            const Reals growth = where_negative(margin, high_growth, low_growth);

            Unslipped& path = d_unslipped[d_now % 4][state];
            path.score = max(low_score, high_score) - tone.level * tone.level * 0.5f;
            path.sum = (sum + heard) * tone.bit_turn;
            path.size = (size + growth) * d_memory;
            path.phase_scale = 1 / (path.size + tiny);

            Step& step = d_steps[d_now % history][state];
            step.margin = margin;
            step.growth = growth;
            step.lead = (heard * conj(sum)).im * path.phase_scale;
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

        const Complexes stretched_sum = early.sum * tone.sample_turn;
        const Complexes cut_sum = late.sum * conj(tone.sample_turn);
        const Reals stretched =
            early.score - d_stretch_cost +
            sample_score(samples[0], early.sum.re * early.phase_scale, tone.level);
        const Reals cut = late.score - d_cut_cost -
                          sample_score(samples[1], cut_sum.re * late.phase_scale, tone.level);

        const Reals slipped = max(stretched, cut);
        const Reals stretches = cut - stretched, slips = punctual.score - slipped;
        const auto choose = [&](const auto& if_early, const auto& if_neither, const auto& if_late) {
            return where_negative(slips, where_negative(stretches, if_early, if_late), if_neither);
        };
        Path& path = d_survivors[(d_now - 1) % samples_per_bit][state];
        path.score = max(punctual.score, slipped);
        path.sum = choose(stretched_sum, punctual.sum, cut_sum);
        path.size = choose(early.size, punctual.size, late.size);
        d_steps[(d_now - 1) % history][state].slip = choose(Reals(1), Reals(0), Reals(-1));
    }
}

void Trellis::find_best()
{
    Reals best = -INFINITY;
    for (int age = 0; age < samples_per_bit; ++age)
        for (int state = 0; state < states; ++state) {
            const Reals& score = d_survivors[(d_now - 2 - age) % samples_per_bit][state].score;
            d_best = where_negative(best - score, Reals(age * states + state), d_best);
            best = max(best, score);
        }
    const auto keep_small = [&](auto& ring) {
        for (auto& paths : ring)
            for (Path& path : paths)
                path.score = path.score - best;
    };
    keep_small(d_survivors);
    keep_small(d_unslipped);
}

// The bit that ends at `place`, which then moves to the bit before.
inline Bit Trellis::step_back(int lane, Place& place) const
{
    const auto step_at = [&](std::uint64_t end) -> const Step& {
        return d_steps[end % history][place.state];
    };
    const int slip = step_at(place.end).slip[lane];
    const Step& step = step_at(place.end - slip);
    const float margin = step.margin[lane];
    const Bit bit = {place.end,       place.state % 2,  slip, step.growth[lane],
                     step.lead[lane], std::abs(margin), 0};
    place = {place.end - slip - samples_per_bit, (place.state + std::signbit(margin) * states) / 2};
    return bit;
}

void Trellis::decide(int lane, float close_margin, std::vector<Bit>& bits)
{
    bits.clear();
    const std::int64_t now = d_now;
    const int best = d_best[lane];
    Place place = {now - 2 - best / states, best % states};
    // The path may place the last decided bit a little later than the previous one did.
    while (place.end > d_decided[lane] + samples_per_bit / 2) {
        Bit bit = step_back(lane, place);
        if (bit.end < now - delay) {
            bit.rival = bit.margin < close_margin ? find_rival(lane, place) : 0;
            bits.push_back(bit);
        }
    }
    std::reverse(bits.begin(), bits.end());
    if (!bits.empty())
        d_decided[lane] = bits.back().end;
}

// Follows the path at `best`, and the one that lost to it, back to where they parted.
std::uint32_t Trellis::find_rival(int lane, Place best) const
{
    Place rival = {best.end, best.state ^ states / 2};
    std::uint32_t differences = 0;
    for (int age = 1; age <= widest_rival; ++age) {
        if (rival.state == best.state)
            return differences;
        differences |= (step_back(lane, best).tone ^ step_back(lane, rival).tone) << age;
    }
    return 0;
}

} // namespace gr::modemkit::packet
