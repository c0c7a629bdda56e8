// The odds of each character, given the word so far. modems/morse/language.py makes the tables.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace gr::modemkit::morse
{

// A machine that spells one kind of word. Each table has a row for each state, and a column for
// each symbol and then one for the word's end.
struct Speller {
    float share; // of all words, before anything is known of the sender
    std::vector<float> odds;
    std::vector<std::uint16_t> next_states;
};

// What the text so far says of the next character.
struct WordState {
    static constexpr int most_kinds = 8;
    using PerKind = std::array<float, most_kinds>;

    std::array<std::uint16_t, most_kinds> states{};
    PerKind chances{}; // that the present word is of each kind
    PerKind habits{};  // how often the sender's words have been
    int last_symbol = -1;
};

class Language
{
public:
    // A sign, such as a comma, is a word by itself whether or not there are gaps around it.
    Language(std::vector<Speller> spellers, int symbols, const std::vector<int>& signs);

    int symbols() const { return d_is_sign.size(); }
    WordState opening() const;

    // These two move the state on, and return the logarithm of the odds.
    float add(WordState& words, int symbol, bool after_word_gap) const;
    float end_word(WordState& words) const;

private:
    float spell(WordState& words, int column) const;

    std::vector<Speller> d_spellers;
    std::vector<bool> d_is_sign;
};

} // namespace gr::modemkit::morse
