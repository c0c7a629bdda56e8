#include "rds/candidates.h"

#include "common/simd.h"

#include <algorithm>

namespace gr::modemkit::rds
{
namespace
{

constexpr std::uint32_t all_symbols = (1 << block_symbols) - 1;

// Another word differs in two symbols or more, so together they fit no better than the square of
// the summed odds.
constexpr float clear_odds = 1e-2f;

// after[s] = before[s] + odds * before[s ^ change]. The last bits of `change` shuffle a
// register, so they must be known when this is compiled.
template <int Low = 0>
void extend(const float* before, int change, float odds, float* after)
{
    constexpr int width = simd::register_width;
    if constexpr (Low + 1 < width)
        if (change % width != Low)
            return extend<Low + 1>(before, change, odds, after);
    using Lanes = simd::Reals<width>;
    for (int s = 0; s < syndromes; s += width) {
        const Lanes other = simd::exchanged<Low>(Lanes::load(before + (s ^ change ^ Low)));
        (Lanes::load(before + s) + other * odds).store(after + s);
    }
}

} // namespace

MODEMKIT_SIMD void Candidates::examine(const Received& received, Place place)
{
    d_received = received;
    d_place = place;
    const std::uint32_t syndrome = syndrome_of(bits_of(received.symbols)) ^ offset_words[place];
    float odds = 0;
    for (const float each : received.odds)
        odds += each;
    d_is_clear = syndrome == 0 && odds < clear_odds;
    d_total_fit = 1;
    const std::uint32_t wrong = d_is_clear ? 0 : search(syndrome);
    d_best = bits_of(received.symbols ^ wrong) >> check_bits;
}

// Wolf's trellis: row i holds, for each syndrome, the summed fit of all errors in the first i
// symbols that give it. Going back along the heavier branch finds any error that has over half.
std::uint32_t Candidates::search(std::uint32_t syndrome)
{
    d_trellis[0].fill(0);
    d_trellis[0][0] = 1;
    for (int i = 0; i < block_symbols; ++i)
        extend(d_trellis[i].data(), symbol_syndromes[i], d_received.odds[i],
               d_trellis[i + 1].data());
    d_total_fit = d_trellis[block_symbols][syndrome];

    std::uint32_t wrong = 0;
    for (int i = block_symbols - 1; i >= 0; --i) {
        const std::uint32_t other = syndrome ^ symbol_syndromes[i];
        if (d_received.odds[i] * d_trellis[i][other] > d_trellis[i][syndrome]) {
            wrong |= 1 << i;
            syndrome = other;
        }
    }
    return wrong;
}

MODEMKIT_SIMD float Candidates::fit(Word word) const
{
    return product(errors(word));
}

// Turning every symbol over gives the same bits. The choice with fewer errors stands for both.
std::uint32_t Candidates::errors(Word word) const
{
    const std::uint32_t wrong = symbols_of(encode(word, d_place)) ^ d_received.symbols;
    return __builtin_popcount(wrong) > block_symbols / 2 ? wrong ^ all_symbols : wrong;
}

float Candidates::product(std::uint32_t errors) const
{
    float result = 1;
    for (; errors; errors &= errors - 1)
        result *= d_received.odds[__builtin_ctz(errors)];
    return result;
}

} // namespace gr::modemkit::rds
