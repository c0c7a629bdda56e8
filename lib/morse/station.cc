#include "morse/station.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr std::size_t most_settled = 200;
constexpr Tick context = ticks(4); // of decided marks, from which gain and noise are measured
constexpr float frames_in_dit = 5.5f;
constexpr float blur_dits = 0.25f;

float score_from(const Marks& marks, std::size_t first)
{
    float score = 0;
    for (std::size_t k = first; k < marks.size(); ++k)
        score += marks[k].heard + marks[k].prior;
    return score;
}

} // namespace

Tick Station::first_needed(const Desk& desk) const
{
    if (settled.empty())
        return desk.from;
    const Tick wanted =
        std::min(desk.from, settled.back().end) - std::max<Tick>(context, 40 * fist.unit);
    const Tick kept = desk.history.now() - History::span + ticks(1);
    return std::min(desk.from, std::max({wanted, kept, settled.front().start}));
}

// A mark that is still going on says nothing of lengths.
Marks Station::known_marks(Tick until) const
{
    Marks marks = settled;
    std::copy_if(pending.begin(), pending.end(), std::back_inserter(marks),
                 [&](const Mark& mark) { return mark.end <= until; });
    return marks;
}

Marks Station::decode(const Desk& desk, const Strip& strip, const Gain& gain, float dit) const
{
    const Passage passage{desk.from, settled.empty() ? nullptr : &settled.back(), desk.is_final,
                          std::max(1, int(dit / frames_in_dit)), blur_dits * dit};
    return likeliest_marks(desk.tree, strip, gain, fist, passage);
}

void Station::read(const Desk& desk)
{
    const Strip strip(desk.history, first_needed(desk), hz, fist.unit, noise);
    const Gain gain(strip, known_marks(strip.to));
    pending = decode(desk, strip, gain, fist.unit);
    if (pending.empty())
        return;

    const Marks marks = known_marks(strip.to - (desk.is_final ? 0 : Tick(fist.unit)));
    fist.learn(marks, desk.range);
    hz += strip.mistuning_hz(marks);
    if (const float measured = strip.noise_between(known_marks(2 * strip.to + History::span)))
        noise = measured;
    power = square(gain.amplitude() * strip.scale());
    carrier = strip.carrier_score(pending.front().start, pending.back().end);
}

std::pair<float, std::size_t> Station::lead_of(const Station& rival, const Desk& desk) const
{
    const float dit = std::min(fist.unit, rival.fist.unit);
    const Tick first = first_needed(desk);
    const Strip theirs(desk.history, first, rival.hz, dit, std::min(noise, rival.noise),
                       comparing_snr);
    Strip ours(desk.history, first, hz, dit, noise);
    ours.weigh_as(theirs);
    const Marks own = decode(desk, ours, Gain(ours, known_marks(ours.to)), dit);
    const Marks other = rival.decode(desk, theirs, Gain(theirs, rival.pending), dit);

    const auto count_before = [](const Marks& marks, Tick tick) {
        const auto is_before = [&](const Mark& mark) { return mark.start + mark.end < 2 * tick; };
        return std::size_t(std::count_if(marks.begin(), marks.end(), is_before));
    };
    std::pair<float, std::size_t> best{score_from(other, 0) - score_from(own, 0), 0};
    for (std::size_t k = 1; k <= pending.size(); ++k) {
        if (!pending[k - 1].ends_character)
            continue;
        const Tick moment = pending[k - 1].end;
        const std::size_t skipped = count_before(other, moment);
        if (skipped && !other[skipped - 1].ends_character)
            continue;
        const float lead = score_from(other, skipped) - score_from(own, count_before(own, moment));
        if (lead > best.first)
            best = {lead, k};
    }
    return best;
}

void Station::settle(std::size_t count)
{
    settled.insert(settled.end(), pending.begin(), pending.begin() + count);
    pending.erase(pending.begin(), pending.begin() + count);
    if (settled.size() > most_settled)
        settled.erase(settled.begin(), settled.end() - most_settled);
}

} // namespace gr::modemkit::morse
