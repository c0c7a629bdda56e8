#include "psk31/language.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr float chance_of_pause = 0.02f, chance_of_resuming = 0.1f;
constexpr float odds_of_carrier = 1e-3f, odds_of_bad_word = 1e-7f;
constexpr float chance_of_new_style = 0.03f; // at each character

} // namespace

Language::Language(const std::uint16_t* codes, const std::uint8_t* contexts, const float* odds,
                   int rows)
    : d_nodes{{{idling, first_one}},
              {{idling, first_one}},
              {{lost_after_zero, lost_after_one}},
              {{between, lost_after_one}},
              {{lost_after_zero, carrier}},
              {{lost_after_zero, lost_after_one}}}
{
    std::copy_n(contexts, bytes, d_contexts.begin());
    for (int byte = 0; byte < bytes; ++byte)
        add_word(codes[byte], byte);
    int all_ones = first_one;
    while (d_nodes[all_ones].next[1] > first_one)
        all_ones = d_nodes[all_ones].next[1];
    d_nodes[all_ones].next[1] = d_nodes[lost_after_one].next[1] = carrier;

    d_chances.resize(rows * d_nodes.size());
    for (int row = 0; row < rows; ++row) {
        PerStyle* chances = &d_chances[row * d_nodes.size()];
        chances[between].fill(1 - chance_of_pause);
        chances[idling].fill(chance_of_resuming);
        chances[lost_after_one].fill(0.5f);
        chances[lost_after_zero].fill(0.5f);
        chances[carrier].fill(0.8f);
        for (int style = 0; style < styles; ++style)
            fill(first_one, row, style, odds + (style * rows + row) * bytes);
    }
}

// Grows the tree by a word and the first of the two zeros that end it.
void Language::add_word(unsigned code, int byte)
{
    int node = first_one;
    for (int place = 30 - __builtin_clz(code << 1); place >= 0; --place) {
        const bool bit = code << 1 >> place & 1;
        if (d_nodes[node].next[bit] < first_one) {
            d_nodes[node].next[bit] = d_nodes.size();
            d_nodes.push_back({{bit ? lost_after_zero : between, lost_after_one}});
        }
        node = d_nodes[node].next[bit];
    }
    d_nodes[node].byte = byte;
}

// Sets the chances at a node and below it, and returns the odds of reaching it.
float Language::fill(int node, int row, int style, const float* odds)
{
    float branches[2];
    for (const int bit : {0, 1}) {
        const int next = d_nodes[node].next[bit], byte = d_nodes[node].byte;
        if (next > first_one)
            branches[bit] = fill(next, row, style, odds);
        else if (bit == 0 && byte >= 0)
            branches[bit] = odds[byte];
        else
            branches[bit] = next == carrier ? odds_of_carrier : odds_of_bad_word;
    }
    const float total = branches[0] + branches[1];
    d_chances[row * d_nodes.size() + node][style] =
        std::clamp(branches[1] / total, 1e-5f, 0.99999f);
    return total;
}

int Language::advance(Reader& reader, bool bit) const
{
    const PerStyle& chances = chances_at(reader);
    float total = 0;
    for (int style = 0; style < styles; ++style)
        total += reader.belief[style] *= bit ? chances[style] : 1 - chances[style];

    const Node& node = d_nodes[reader.node];
    const int byte = bit ? -1 : node.byte;
    const float doubt = byte < 0 ? 0 : chance_of_new_style, scale = (1 - doubt) / total;
    for (float& belief : reader.belief)
        belief = belief * scale + doubt / styles;
    reader.node = node.next[bit];
    if (byte >= 0)
        reader.context = d_contexts[byte];
    return byte;
}

} // namespace gr::modemkit::psk31
