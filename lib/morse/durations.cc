#include "morse/durations.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr float unseen_dits = 7; // of room beyond the passage, for a character to end in
constexpr float shortest_space = 0.6f, longest_space = 36; // dits; a longer one is a pause
constexpr float pause_cost = 2;                            // beyond that of the longest space

Lengths starting_at(int shortest, std::vector<float> scores)
{
    const int first = std::max(1, shortest), last = scores.size() - 1;
    std::fill_n(scores.begin(), first, impossible);
    return {first, last, std::move(scores)};
}

} // namespace

Durations::Durations(const Fist& sender, const Passage& stretch)
    : fist(sender), passage(stretch),
      grid{passage.from, passage.step,
           int(passage.to - passage.from + (passage.is_final ? 0 : unseen_dits * fist.unit)) /
               passage.step},
      dits(lengths(fist.dit, 0.35f, 2.1f)), dahs(lengths(fist.dah, 0.5f, 2)),
      gaps(lengths(fist.gap, 0.25f, 2.4f + fist.dit.usual / 2)), spaces(space_lengths()),
      pause(spaces.scores.back() - pause_cost),
      d_spaces_reversed(spaces.scores.rbegin(), spaces.scores.rend())
{
}

Lengths Durations::lengths(Length kind, float least, float most) const
{
    const float usual = kind.usual * fist.unit / passage.step;
    return starting_at(least * usual,
                       fist.scores(kind, most * usual + 1, passage.step, passage.blur));
}

Lengths Durations::space_lengths() const
{
    const float dit = fist.unit / passage.step;
    return starting_at(shortest_space * dit,
                       fist.space_scores(longest_space * dit + 1, passage.step, passage.blur));
}

float Durations::opening(int t) const
{
    if (!passage.before)
        return 0;
    const Tick length = (grid.tick(t) - passage.before->end) / passage.step;
    return length > spaces.last ? pause : spaces.scores[std::max<Tick>(length, spaces.first)];
}

} // namespace gr::modemkit::morse
