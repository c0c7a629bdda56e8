// The block code of IEC 62106, seen from the channel's side of the differential code.
//
// A block's 26 bits are the changes between 27 channel symbols, the first of which it shares with
// the block before. In a mask or an array of either, place 0 is the last to be sent.
#pragma once

#include <array>
#include <cstdint>

namespace gr::modemkit::rds
{

using Word = std::uint16_t;

constexpr int check_bits = 10, block_bits = 26, block_symbols = 27;
constexpr int group_blocks = 4, group_bits = group_blocks * block_bits;
constexpr int syndromes = 1 << check_bits;
constexpr std::uint32_t generator = 0x5B9;
constexpr Word version_b = 0x0800; // in block B: the third block is a C'

enum Place { a, b, c, d, c_prime };
constexpr std::array<std::uint32_t, 5> offset_words = {0x0FC, 0x198, 0x168, 0x1B4, 0x350};

// What each value of a word's low and high byte leaves when the block is divided by the generator.
inline constexpr auto byte_remainders = [] {
    std::array<std::array<Word, 256>, 2> table{};
    for (int high = 0; high < 2; ++high)
        for (std::uint32_t byte = 0; byte < 256; ++byte) {
            std::uint32_t bits = byte << (check_bits + 8 * high);
            for (int shift = 15; shift >= 0; --shift)
                bits ^= (bits >> (shift + check_bits) & 1) * (generator << shift);
            table[high][byte] = bits;
        }
    return table;
}();

constexpr std::uint32_t syndrome_of(std::uint32_t bits)
{
    const Word word = bits >> check_bits;
    return bits % syndromes ^ byte_remainders[0][word & 255] ^ byte_remainders[1][word >> 8];
}

constexpr std::uint32_t encode(Word word, Place place)
{
    const std::uint32_t shifted = std::uint32_t(word) << check_bits;
    return shifted | (syndrome_of(shifted) ^ offset_words[place]);
}

constexpr std::uint32_t bits_of(std::uint32_t symbols)
{
    return (symbols ^ symbols >> 1) & ((1 << block_bits) - 1);
}

// One of the two answers; the other is its complement.
constexpr std::uint32_t symbols_of(std::uint32_t bits)
{
    for (int shift = 1; shift < block_bits; shift *= 2)
        bits ^= bits >> shift;
    return bits;
}

// What an error in each symbol adds to the syndrome.
inline constexpr auto symbol_syndromes = [] {
    std::array<std::uint32_t, block_symbols> table{};
    for (int i = 0; i < block_symbols; ++i)
        table[i] = syndrome_of(bits_of(1 << i));
    return table;
}();

// The symbols of what may be a block, as received.
struct Received {
    std::uint32_t symbols = 0;
    std::array<float, block_symbols> odds; // that each is wrong

    Received() { odds.fill(1); }

    float chance_of_no_error() const
    {
        float product = 1;
#pragma omp simd reduction(* : product)
        for (int i = 0; i < block_symbols; ++i)
            product *= 1 + odds[i];
        return 1 / product;
    }
};

} // namespace gr::modemkit::rds
