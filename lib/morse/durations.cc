#include "morse/durations.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr float unseen_dits = 7;    // of room beyond the passage, for a character to end in
constexpr float longest_space = 36; // dits; a longer one is a pause
constexpr float pause_cost = 2;     // beyond that of the longest space

} // namespace

Durations::Durations(const Fist& sender, const Passage& stretch)
    : fist(sender), passage(stretch),
      grid{passage.from, passage.step,
           int(passage.to - passage.from + (passage.is_final ? 0 : unseen_dits * fist.unit)) /
               passage.step},
      dits(lengths(fist.dit, 0.35f, 2.1f)), dahs(lengths(fist.dah, 0.5f, 2)),
      gaps(lengths(fist.gap, 0.25f, 2.4f + fist.dit.usual / 2)),
      spaces(0.6f * fist.unit, longest_space * fist.unit, passage.step,
             [&](float length) { return space_score(length); }),
      pause(space_score(2 * longest_space * fist.unit)),
      d_spaces_reversed(spaces.scores.rbegin(), spaces.scores.rend())
{
}

Lengths Durations::lengths(Length kind, float least, float most) const
{
    const float usual = kind.usual * fist.unit;
    return {least * usual, most * usual, passage.step,
            [&](float length) { return fist.score(kind, length, passage.blur); }};
}

float Durations::space_score(float length) const
{
    const float longest = longest_space * fist.unit;
    return fist.space_score(std::clamp(length, 1.0f, longest), passage.blur) -
           (length > longest + passage.step ? pause_cost : 0);
}

float Durations::opening(int t) const
{
    if (!passage.before)
        return 0;
    const Tick length = (grid.tick(t) - passage.before->end) / passage.step;
    return length > spaces.last ? pause : spaces.scores[std::max<Tick>(length, spaces.first)];
}

} // namespace gr::modemkit::morse
