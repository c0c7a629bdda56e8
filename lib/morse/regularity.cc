#include "morse/regularity.h"

namespace gr::modemkit::morse
{

bool is_rambling(const Marks& marks)
{
    int elements = 0, endless = 0, characters = 0;
    for (const Mark& mark : marks) {
        endless += !mark.is_steady() && ++elements == most_elements;
        if (mark.ends_character)
            elements = 0, ++characters;
    }
    return endless > 1 && 4 * endless > characters;
}

bool is_pulse_train(const Marks& marks)
{
    constexpr int many = 24;
    constexpr float fewest_dahs = 0.1f; // text has over four times that share
    int dahs = 0, characters = 0;
    for (const Mark& mark : marks)
        dahs += mark.element == Element::dah, characters += mark.ends_character;
    const int count = marks.size();
    return characters == 1 ? dahs == 0 || dahs == count
                           : count >= many && dahs < fewest_dahs * count;
}

float repetition(const Marks& marks)
{
    constexpr Tick longest_period = ticks(0.7);
    constexpr int fewest_periods = 5;
    const Tick span = marks.back().end - marks.front().start;
    float down = 0;
    for (const Mark& mark : marks)
        down += mark.length();
    const float duty = down / span;
    const Tick shortest_period = 1.3f * down / marks.size() + 1; // or each mark would meet itself
    float highest = 0;
    for (Tick lag = shortest_period; lag <= std::min(longest_period, span / fewest_periods);
         ++lag) {
        Tick both = 0;
        for (auto early = marks.begin(), late = early; late != marks.end();) {
            both += std::max<Tick>(0, std::min(early->end + lag, late->end) -
                                          std::max(early->start + lag, late->start));
            ++(early->end + lag < late->end ? early : late);
        }
        const float correlation =
            (float(both) / (span - lag) - square(duty)) / (duty - square(duty) + 1e-6f);
        highest = std::max(highest, correlation);
    }
    return highest;
}

} // namespace gr::modemkit::morse
