// How likely the next bit is, given Varicode and the text so far.
//
// Several styles of text each give odds for every byte after every other. A reader believes each
// style as far as it has fitted lately, so text that is no language soon stops being taken for one.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace gr::modemkit::psk31
{

class Language
{
public:
    static constexpr int styles = 3, bytes = 256;
    using PerStyle = std::array<float, styles>;

    // How far one sequence of bits has got.
    struct Reader {
        PerStyle belief = {1.f / styles, 1.f / styles, 1.f / styles};
        std::uint16_t node = lost_after_one;
        std::uint8_t context = 0;

        bool is_idling() const { return node == idling; }
    };

    // `contexts` gives the row of `odds[style][row][byte]` that applies after each byte.
    Language(const std::uint16_t* codes, const std::uint8_t* contexts, const float* odds, int rows);

    float chance_of_one(const Reader& reader) const
    {
        const PerStyle& chances = chances_at(reader);
        float chance = 0;
        for (int style = 0; style < styles; ++style)
            chance += reader.belief[style] * chances[style];
        return chance;
    }

    // Returns the byte that the bit completes, or -1.
    int advance(Reader& reader, bool bit) const;

private:
    // The nodes that are not part of a code word.
    enum : std::uint16_t { between, idling, lost_after_one, lost_after_zero, carrier, first_one };

    struct Node {
        std::array<std::uint16_t, 2> next;
        int byte = -1; // that a zero would complete
    };

    void add_word(unsigned code, int byte);
    float fill(int node, int row, int style, const float* odds);

    const PerStyle& chances_at(const Reader& reader) const
    {
        return d_chances[reader.context * d_nodes.size() + reader.node];
    }

    std::vector<Node> d_nodes;
    std::vector<PerStyle> d_chances;
    std::array<std::uint8_t, bytes> d_contexts;
};

} // namespace gr::modemkit::psk31
