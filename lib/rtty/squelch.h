// Passes characters on while the evidence is for RTTY: a CUSUM test with two bounds. A character
// is held until the sum rises to the upper one, and dropped if it reaches zero first.
#pragma once

#include "rtty/demodulator.h"

namespace gr::modemkit::rtty
{

class Squelch
{
public:
    void add(const SoftCharacter& character, std::vector<SoftCharacter>& passed)
    {
        const float opening = least_opening + d_distrust;
        // One crash of static does not close it.
        d_sum = std::min(d_sum + std::max(character.evidence, -least_opening), opening + margin);
        d_held.push_back(character);
        if (d_sum <= 0 || d_held.size() > most_held) {
            d_distrust = std::min(d_distrust + d_is_open * distrust_step, greatest_distrust);
            d_sum = 0;
            d_is_open = false;
            d_held.clear();
        } else if (d_sum >= opening && character.evidence > 0) {
            d_held.front().follows_gap |= !d_is_open;
            passed.insert(passed.end(), d_held.begin(), d_held.end());
            d_held.clear();
            d_distrust *= trust_decay;
            d_is_open = true;
        }
    }

    // What comes next has to prove itself afresh.
    void doubt()
    {
        d_sum = std::min(d_sum, margin);
        d_held.clear();
    }

    bool is_open() const { return d_is_open; }

private:
    static constexpr float least_opening = 15, margin = 5; // nats
    // Synchronous FSK passes for a few characters at a time, so each closing raises the bounds.
    static constexpr float distrust_step = 8, greatest_distrust = 40, trust_decay = 0.97f;
    static constexpr std::size_t most_held = 60;

    float d_sum = 0, d_distrust = 0;
    bool d_is_open = false;
    std::vector<SoftCharacter> d_held;
};

} // namespace gr::modemkit::rtty
