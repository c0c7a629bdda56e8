#include "psk31/text_gate.h"

#include <algorithm>
#include <utility>

namespace gr::modemkit::psk31
{

namespace
{

// Nats. A preamble, or proven text just before a fade, is most of the proof.
constexpr float threshold = 20, ceiling = 2 * threshold, head_start = 14;
constexpr int idle_zeros = 20;
constexpr std::size_t longest_hold = 512;                   // symbols
constexpr Position longest_fade = 256 * samples_per_symbol; // after which the proof has lapsed

template <typename Item>
void move_all(std::vector<Item>& from, std::vector<Item>& to)
{
    to.insert(to.end(), from.begin(), from.end());
    from.clear();
}

} // namespace

void TextGate::hear(const Symbol& symbol, Output& output)
{
    if (symbol.position > d_heard_at + longest_fade)
        d_cusum = 0;
    d_heard_at = symbol.position;
    const bool is_idling = symbol.zeros >= idle_zeros && !symbol.bit;
    d_cusum = std::clamp(d_cusum + symbol.proof, is_idling ? head_start : 0, ceiling);

    auto& [reports, symbols] = d_held;
    symbols.push_back(symbol);
    const auto is_byte = [](const Report& report) { return report.byte >= 0; };
    d_has_text |= symbol.byte >= 0;
    if ((d_has_text && d_cusum >= threshold) ||
        (is_idling && std::none_of(reports.begin(), reports.end(), is_byte))) {
        d_shows_sync |= !reports.empty();
        move_all(reports, output.reports);
        move_all(symbols, output.symbols);
    } else if (symbols.size() > longest_hold) {
        while (!reports.empty() && reports.front().position <= symbols.front().position) {
            withdraw_sync(reports.front(), output);
            reports.erase(reports.begin());
        }
        symbols.erase(symbols.begin());
    }
}

void TextGate::end_over(const Report& last, Output& output)
{
    withdraw_sync(last, output);
    d_held = {};
    d_has_text = false;
    d_cusum = std::min(d_cusum, head_start);
}

void TextGate::withdraw_sync(Report last, Output& output)
{
    last.byte = Report::lost;
    if (std::exchange(d_shows_sync, false))
        output.reports.push_back(last);
}

} // namespace gr::modemkit::psk31
