// Finds where the groups start. All 104 alignments and "no signal" are the states of a hidden
// Markov chain, so the search never stops, and hindsight recovers the blocks from before the lock.
#pragma once

#include "common/simd.h"
#include "rds/block_code.h"

#include <deque>
#include <optional>
#include <vector>

namespace gr::modemkit::rds
{

// The verdict on one block's length of symbols.
struct Slot {
    bool in_sync;
    Place place;
    long long start; // the count of symbols before the block's first bit
    float doubt;     // the odds against a block here, going by the other blocks
    Received received;
};

class BlockSync
{
public:
    static constexpr int lag = 24; // blocks of hindsight: 0.5 s

    BlockSync();

    // Takes a log-likelihood ratio. Every 26th call gives a slot from `lag` blocks ago.
    std::optional<Slot> push(float soft);

private:
    struct Chances {
        simd::Reals<group_bits> aligned;
        float absent;
    };
    struct Step {
        std::array<float, group_bits> likelihood; // by alignment, against noise
        std::array<Received, block_bits> received;
        Chances forward;
    };
    struct Errors {
        int first, second; // the same, for a single error
    };

    void score(Step& step) const;
    Slot decide() const;
    static Chances spread(const Chances& chances, float to_aligned, float to_absent);

    std::array<std::vector<Errors>, syndromes> d_errors; // all of one or two symbols
    Received d_latest;
    long long d_count = 0;
    std::deque<Step> d_steps;
    Chances d_forward{0, 1};
};

} // namespace gr::modemkit::rds
