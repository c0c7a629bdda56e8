#include "psk31/squelch.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr float most_evidence = 3; // nats from one symbol, either way
constexpr float drift_term = 0.1f; // nats a symbol, so that noise soon reaches the threshold
constexpr std::size_t shortest_over = 24, longest_doubt = 192; // symbols
constexpr int carrier_ones = 18;                               // no code word has over 11
constexpr int longest_carrier = 160; // that still counts as the tail of an over
constexpr int preamble_zeros = 14;

} // namespace

void Squelch::hear(Symbol symbol, bool suspect, std::vector<Symbol>& confirmed)
{
    const bool was_carrier = d_ones >= carrier_ones;
    symbol.zeros = d_zeros;
    d_zeros = symbol.bit ? 0 : d_zeros % (1 << 30) + 1;
    d_ones = symbol.bit ? std::min(d_ones + 1, longest_carrier) : 0;
    d_word = d_zeros >= 2 ? 0 : std::min(d_word + 1, longest_carrier);
    suspect |= d_word > carrier_ones && d_word > d_ones; // as a slower variant looks
    d_cusum -= std::clamp(symbol.evidence, -most_evidence, most_evidence) - drift_term;
    d_cusum = std::max(d_cusum, 0.f);
    d_held.push_back(symbol);

    // An over's tail is followed to its end, so that the next lock does not start in it.
    const bool carrier_ends =
        was_carrier && (!d_has_opened || !symbol.bit || in_doubt() || d_ones == longest_carrier);
    if (d_cusum >= threshold || carrier_ends || d_held.size() > longest_doubt) {
        d_has_closed = d_has_opened;
        d_cusum = threshold;
        d_held.clear();
        return;
    }
    // A few doubtful characters just before a preamble are the noise between two overs.
    if (d_zeros == preamble_zeros && (d_has_opened ? d_cusum > threshold / 4 : d_held.size() < 48))
        for (Symbol& held : d_held)
            held.byte = -1;
    if (suspect || d_cusum > 0 || (!d_has_opened && (d_held.size() < shortest_over || d_ones > 2)))
        return;
    if (!d_has_opened)
        drop_broken_characters();
    d_has_opened = true;
    confirmed.insert(confirmed.end(), d_held.begin(), d_held.end());
    d_held.clear();
}

void Squelch::hear_onset()
{
    if (d_has_opened || d_cusum < threshold / 3)
        return;
    d_cusum = threshold;
    d_held.clear();
}

// The first gap between characters ends one whose beginning was not heard.
void Squelch::drop_broken_characters()
{
    for (std::size_t i = 0; i < d_held.size(); ++i) {
        d_held[i].byte = -1;
        if (i > 0 && !d_held[i].bit && !d_held[i - 1].bit)
            return;
    }
}

} // namespace gr::modemkit::psk31
