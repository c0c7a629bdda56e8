#include "rds/block_sync.h"

#include <algorithm>
#include <utility>

namespace gr::modemkit::rds
{
namespace
{

using Alignments = simd::Reals<group_bits>;

// Chances for each block.
constexpr float appear = 1e-11f; // at each alignment; noise passes for it less than once a month
constexpr float vanish = 0.02f;
constexpr float slip = 1e-5f; // by one bit
constexpr float jump = 1e-8f; // to each other alignment
constexpr float damaged = 0.02f;

constexpr float surest = 14; // log-likelihood ratio; no symbol is safe from a click

// Alignment n means that blocks A end at symbols n, n + 104 and so on.
int alignment_of(long long last_symbol, int place)
{
    return (last_symbol + group_bits - place * block_bits) % group_bits;
}

} // namespace

BlockSync::BlockSync()
{
    for (int i = 0; i < block_symbols; ++i) {
        d_errors[symbol_syndromes[i]].push_back({i, i});
        for (int j = 0; j < i; ++j)
            d_errors[symbol_syndromes[i] ^ symbol_syndromes[j]].push_back({i, j});
    }
}

MODEMKIT_SIMD std::optional<Slot> BlockSync::push(float soft)
{
    auto& odds = d_latest.odds;
    std::copy_backward(odds.begin(), odds.end() - 1, odds.end());
    odds[0] = std::isfinite(soft) ? std::exp(-std::min(std::abs(soft), surest)) : 1;
    d_latest.symbols = (d_latest.symbols << 1 | (soft > 0)) & ((1 << block_symbols) - 1);

    const int phase = d_count % block_bits;
    Step& step = phase ? d_steps.back() : d_steps.emplace_back();
    step.received[phase] = d_latest;
    score(step);
    if (++d_count % block_bits)
        return std::nullopt;

    d_forward = spread(d_forward, appear, vanish);
    d_forward.aligned = d_forward.aligned * Alignments::load(step.likelihood.data());
    step.forward = d_forward;
    if (d_steps.size() <= lag)
        return std::nullopt;
    const Slot slot = decide();
    d_steps.pop_front();
    return slot;
}

// How much likelier the latest symbols are as each kind of block than as noise. Errors in up to two
// symbols are looked up; more are taken to give any syndrome alike.
void BlockSync::score(Step& step) const
{
    const auto& odds = d_latest.odds;
    float singles = 0, squares = 0;
#pragma omp simd reduction(+ : singles, squares)
    for (int i = 0; i < block_symbols; ++i) {
        singles += odds[i];
        squares += odds[i] * odds[i];
    }
    const float none = d_latest.chance_of_no_error();
    const float many = std::max(0.0f, 1 - none * (1 + singles + (singles * singles - squares) / 2));
    const std::uint32_t syndrome = syndrome_of(bits_of(d_latest.symbols));

    const auto few = [&](int place) {
        const std::uint32_t difference = syndrome ^ offset_words[place];
        float total = difference == 0;
        for (const auto [first, second] : d_errors[difference])
            total += odds[first] * (first == second ? 1 : odds[second]);
        return total;
    };
    for (int place = a; place <= d; ++place) {
        const float found = place == c ? (few(c) + few(c_prime)) / 2 : few(place);
        step.likelihood[alignment_of(d_count, place)] =
            damaged + (1 - damaged) * (syndromes * none * found + many);
    }
}

Slot BlockSync::decide() const
{
    Chances backward{1, 1};
    for (int i = lag; i > 0; --i) {
        backward.aligned = backward.aligned * Alignments::load(d_steps[i].likelihood.data());
        backward = spread(backward, vanish, appear);
    }
    const Step& step = d_steps.front();
    std::array<float, group_bits> chances;
    (step.forward.aligned * backward.aligned).store(chances.data());
    const int best = std::max_element(chances.begin(), chances.end()) - chances.begin();
    const float chance = std::exchange(chances[best], 0);
    const float others =
        sum(Alignments::load(chances.data())) + step.forward.absent * backward.absent;

    const int phase = best % block_bits;
    const long long last = d_count - (lag + 1) * block_bits + phase;
    const auto place = Place((last + group_bits - best) % group_bits / block_bits);
    return {chance > others, place, last + 1 - block_bits, step.likelihood[best] * others / chance,
            step.received[phase]};
}

// The chances one block later or, with the two arguments exchanged, earlier.
BlockSync::Chances BlockSync::spread(const Chances& chances, float to_aligned, float to_absent)
{
    float ring[group_bits + 2];
    chances.aligned.store(ring + 1);
    ring[0] = ring[group_bits];
    ring[group_bits + 1] = ring[1];
    const float any = sum(chances.aligned), scale = 1 / (any + chances.absent);
    const Alignments moved = (Alignments::load(ring) + Alignments::load(ring + 2)) * slip +
                             (any * jump + chances.absent * to_aligned);
    return {(chances.aligned * (1 - vanish) + moved) * scale,
            (chances.absent + any * to_absent) * scale};
}

} // namespace gr::modemkit::rds
