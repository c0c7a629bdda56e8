#include "rds/deframer.h"

#include <algorithm>
#include <cstdlib>

namespace gr::modemkit::rds
{
namespace
{

constexpr float least_confidence = 0.93f;
// How much better than noise a word must explain the symbols, however firmly it is expected.
constexpr float least_evidence = 300;
constexpr float least_doubt = 2e-3f; // for a block that was cut short or hit by a click
constexpr float settled_odds = 1e-3f;
constexpr int first_symbol = block_symbols - 1;
constexpr int largest_slip = 2; // bits, within one group
constexpr float words = 1 << 16;

void settle(Received& received, int place, bool symbol)
{
    received.symbols = (received.symbols & ~(1 << place)) | symbol << place;
    received.odds[place] = std::min(received.odds[place], settled_odds);
}

} // namespace

void Deframer::process(const float* soft, std::size_t count, std::vector<Group>& groups)
{
    [[maybe_unused]] const simd::FlushSubnormals flushing;
    for (std::size_t i = 0; i < count; ++i) {
        ++d_symbols_taken;
        if (const auto slot = d_sync.push(soft[i]))
            take(*slot, groups);
    }
}

void Deframer::flush(std::vector<Group>& groups)
{
    for (int i = 0; i < (BlockSync::lag + 2) * block_bits; ++i)
        if (const auto slot = d_sync.push(0); slot && slot->start + check_bits < d_symbols_taken)
            take(*slot, groups);
    close_groups(0, groups);
}

void Deframer::take(Slot slot, std::vector<Group>& groups)
{
    if (!slot.in_sync) {
        close_groups(0, groups);
        d_previous.reset();
        d_in_sync = false;
        return;
    }
    if (d_previous && slot.start - d_previous->start <= largest_slip)
        return; // the same block again, after a slip
    const long long start = slot.start - slot.place * block_bits;
    if (d_open.empty() || std::abs(start - d_open.back().start) > largest_slip)
        d_open.push_back({start});

    // Neighbours share a symbol, which either of them may settle for the other.
    const bool follows = d_previous && d_previous->start + block_bits == slot.start;
    if (follows && d_previous_symbols)
        settle(slot.received, first_symbol, *d_previous_symbols & 1);
    const auto symbols = decode(slot, d_open.back());
    if (follows && symbols && !d_previous_symbols) {
        settle(d_previous->received, 0, *symbols >> first_symbol);
        decode(*d_previous, d_open.front());
    }
    d_previous = slot;
    d_previous_symbols = symbols;
    close_groups(slot.place == d && symbols ? 0 : 1, groups);
}

std::optional<std::uint32_t> Deframer::decode(const Slot& slot, Group& group)
{
    std::optional<Word> block_b;
    if (group.confidences[b] > 0)
        block_b = group.words[b];
    Place place = slot.place == c && block_b.value_or(0) & version_b ? c_prime : slot.place;
    Guess best = guess(slot.received, place, block_b);
    if (place == c && !block_b) { // either version
        Guess other = guess(slot.received, c_prime, block_b);
        if (other.weight > best.weight) {
            std::swap(best, other);
            place = c_prime;
        }
        best.weight /= 2;
        best.total_weight = (best.total_weight + other.total_weight) / 2;
    }

    // The last rival is that there is no block here at all.
    const float against_noise = syndromes * slot.received.chance_of_no_error();
    const float confidence = best.weight * against_noise /
                             (best.total_weight * against_noise + slot.doubt + least_doubt);
    if (!(confidence >= least_confidence && best.fit * against_noise * words >= least_evidence))
        return std::nullopt;
    group.words[slot.place] = best.word;
    group.confidences[slot.place] = confidence;
    d_expectations.learn(place, block_b, best.word);
    d_in_sync = true;
    return best.symbols;
}

// A word's weight is its fit times its prior chance, where the mean chance is 1.
Deframer::Guess Deframer::guess(const Received& received, Place place, std::optional<Word> block_b)
{
    d_candidates.examine(received, place);
    Guess best{d_candidates.best(), d_candidates.fit(d_candidates.best()),
               d_candidates.total_fit()};
    if (!d_candidates.is_clear()) {
        float mean_chance = 1;
        for (const auto [word, bonus] : d_expectations.list(place, block_b)) {
            const float fit = d_candidates.fit(word);
            best.total_weight += bonus * fit;
            mean_chance += bonus / words;
            if ((1 + bonus) * fit > best.weight) {
                best.word = word;
                best.weight = (1 + bonus) * fit;
            }
        }
        best.weight /= mean_chance;
        best.total_weight /= mean_chance;
    }
    best.fit = d_candidates.fit(best.word);
    best.symbols = received.symbols ^ d_candidates.errors(best.word);
    return best;
}

void Deframer::close_groups(std::size_t left_open, std::vector<Group>& groups)
{
    for (; d_open.size() > left_open; d_open.pop_front())
        if (d_in_sync)
            groups.push_back(d_open.front());
}

} // namespace gr::modemkit::rds
