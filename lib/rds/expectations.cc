#include "rds/expectations.h"

#include <algorithm>

namespace gr::modemkit::rds
{
namespace
{

// Far less than the true odds. New content is often one letter away from the old, and must win.
constexpr float same_pi = 30000;
constexpr float same_programme = 60;
constexpr float same_address = 400;
constexpr float same_content = 150;

constexpr std::size_t contents_kept = 8;
constexpr Word programme_bits = 0x07E0;

int address_of(Word block_b)
{
    return block_b >> 11 << 5 | (block_b & 31);
}

} // namespace

std::vector<Expected> Expectations::list(Place place, std::optional<Word> block_b) const
{
    std::vector<Expected> expected;
    if (place == a || place == c_prime) {
        if (d_pi.value)
            expected.push_back({*d_pi.value, same_pi});
    } else if (place == b) {
        for (int address = 0; d_programme.value && address < addresses; ++address)
            expected.push_back({Word(address >> 5 << 11 | *d_programme.value | (address & 31)),
                                d_is_used[address] ? same_address : same_programme});
    } else if (block_b) {
        for (const Word word : d_contents[address_of(*block_b)][place - c])
            expected.push_back({word, same_content});
    }
    return expected;
}

void Expectations::learn(Place place, std::optional<Word> block_b, Word word)
{
    if (place == a || place == c_prime) {
        if (d_pi.value && word != d_pi.value && word == d_pi.last) {
            *this = {}; // another station
            d_pi.last = word;
        }
        d_pi.add(word);
    } else if (place == b) {
        d_programme.add(word & programme_bits);
        d_is_used[address_of(word)] = true;
    } else if (block_b) {
        auto& words = d_contents[address_of(*block_b)][place - c];
        words.erase(std::remove(words.begin(), words.end(), word), words.end());
        if (words.size() == contents_kept)
            words.erase(words.begin());
        words.push_back(word);
    }
}

void Expectations::Settled::add(Word word)
{
    if (word == last)
        value = word;
    last = word;
}

} // namespace gr::modemkit::rds
