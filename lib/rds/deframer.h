// From soft channel symbols to groups. A block is delivered only if it is probably right.
#pragma once

#include "rds/block_sync.h"
#include "rds/candidates.h"
#include "rds/expectations.h"

#include <deque>
#include <vector>

namespace gr::modemkit::rds
{

struct Group {
    std::int64_t start; // the count of symbols before it
    std::array<Word, group_blocks> words{};
    std::array<float, group_blocks> confidences{}; // that each is right; 0 for a lost block
};

class Deframer
{
public:
    void process(const float* soft, std::size_t count, std::vector<Group>& groups);

    // The input has ended: gives the groups that were waiting for hindsight.
    void flush(std::vector<Group>& groups);

    void forget_station() { d_expectations = {}; }
    bool in_sync() const { return d_in_sync; }

private:
    struct Guess {
        Word word = 0;
        float weight = 0;       // of that word
        float total_weight = 0; // of all words
        float fit = 0;
        std::uint32_t symbols = 0; // corrected
    };

    void take(Slot slot, std::vector<Group>& groups);
    // Puts the block in the group and gives its corrected symbols, unless it is lost.
    std::optional<std::uint32_t> decode(const Slot& slot, Group& group);
    Guess guess(const Received& received, Place place, std::optional<Word> block_b);
    void close_groups(std::size_t left_open, std::vector<Group>& groups);

    BlockSync d_sync;
    Candidates d_candidates;
    Expectations d_expectations;
    std::deque<Group> d_open;
    std::optional<Slot> d_previous;
    std::optional<std::uint32_t> d_previous_symbols; // if it was delivered
    long long d_symbols_taken = 0;
    bool d_in_sync = false; // from the first block that is delivered
};

} // namespace gr::modemkit::rds
