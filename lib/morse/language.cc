#include "morse/language.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace gr::modemkit::morse
{

namespace
{

constexpr float habit_memory = 12;        // words
constexpr float stubbornness = 0.2f;      // how much the usual shares always count
constexpr float gap_beside_sign = -M_LN2; // it is as often left out

} // namespace

Language::Language(std::vector<Speller> spellers, int symbols, const std::vector<int>& signs)
    : d_spellers(std::move(spellers)), d_is_sign(symbols)
{
    if (d_spellers.size() > WordState::most_kinds)
        throw std::invalid_argument("there are too many kinds of word");
    for (const auto& [share, odds, next_states] : d_spellers)
        if (odds.empty() || odds.size() != next_states.size() ||
            *std::max_element(next_states.begin(), next_states.end()) >=
                odds.size() / (symbols + 1))
            throw std::invalid_argument("a speller's tables do not match");
    for (const int sign : signs)
        d_is_sign.at(sign) = true;
}

WordState Language::opening() const
{
    WordState words;
    for (std::size_t kind = 0; kind < d_spellers.size(); ++kind)
        words.chances[kind] = words.habits[kind] = d_spellers[kind].share;
    return words;
}

float Language::add(WordState& words, int symbol, bool after_word_gap) const
{
    float score = 0;
    if (words.last_symbol >= 0 && (d_is_sign[symbol] || d_is_sign[words.last_symbol]))
        score = gap_beside_sign + end_word(words);
    else if (after_word_gap)
        score = end_word(words);
    words.last_symbol = symbol;
    return score + spell(words, symbol);
}

float Language::end_word(WordState& words) const
{
    if (words.last_symbol < 0)
        return 0;
    const float score = spell(words, symbols());
    for (std::size_t kind = 0; kind < d_spellers.size(); ++kind) {
        float& habit = words.habits[kind];
        habit += (words.chances[kind] - habit) / habit_memory;
        words.chances[kind] = habit + stubbornness * (d_spellers[kind].share - habit);
    }
    words.states = {};
    words.last_symbol = -1;
    return score;
}

// Bayes' rule over the kinds.
float Language::spell(WordState& words, int column) const
{
    float total = 1e-30f;
    for (std::size_t kind = 0; kind < d_spellers.size(); ++kind) {
        if (words.chances[kind] == 0)
            continue;
        const std::size_t cell = words.states[kind] * (symbols() + 1) + column;
        total += words.chances[kind] *= d_spellers[kind].odds[cell];
        words.states[kind] = d_spellers[kind].next_states[cell];
    }
    for (float& chance : words.chances)
        chance /= total;
    return std::log(total);
}

} // namespace gr::modemkit::morse
