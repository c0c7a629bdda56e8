// How well each of the 65536 words explains a received block.
//
// A word's fit is the product of the odds of the symbols that must be wrong if it was sent.
#pragma once

#include "rds/block_code.h"

#include <vector>

namespace gr::modemkit::rds
{

class Candidates
{
public:
    void examine(const Received& received, Place place);

    // Whether the block passes its check with symbols so strong that no other word has a chance.
    bool is_clear() const { return d_is_clear; }

    // The word that fits better than all the others together, if there is one.
    Word best() const { return d_best; }

    float total_fit() const { return d_total_fit; }
    float fit(Word word) const;

    // The symbols that are wrong if `word` was sent.
    std::uint32_t errors(Word word) const;

private:
    using Sums = std::array<float, syndromes>;

    std::uint32_t search(std::uint32_t syndrome);
    float product(std::uint32_t errors) const;

    Received d_received;
    Place d_place = a;
    bool d_is_clear = false;
    Word d_best = 0;
    float d_total_fit = 0;
    std::vector<Sums> d_trellis{block_symbols + 1};
};

} // namespace gr::modemkit::rds
