#include "cohpsk/acquisition.h"

#include "cohpsk/squelch.h"

namespace gr::modemkit::cohpsk
{

namespace
{

static_assert(longest_look_back * frame_length + 2 * Search::span < Baseband::capacity);

constexpr int fewest_pairs = 3;

// Sums over pilot pairs.
struct Survey {
    int pairs = 0;
    float score = 0;
    PerCarrier power{}, noise{};
    std::complex<float> row_turn; // from the first pilot to the second

    void add(const Row& first, const Row& second)
    {
        const PerCarrier both = norm(first) + norm(second);
        ++pairs;
        power += both / 2;
        noise += norm(first - second) / 2;
        row_turn += sum(second * conj(first) * (1 / (both + tiny)));
    }
};

// Surveys the pairs from `latest` back to the earliest that the squelch confirms.
Survey look_back(Position latest, double earliest, const Carriers& carriers,
                 const Baseband& baseband, MatchedFilter& filter)
{
    Survey all, confirmed;
    std::optional<Squelch> squelch;
    filter.restart(latest);
    for (Position start = latest; start >= earliest && all.pairs < longest_look_back;
         start -= frame_length) {
        const Row first = filter.read(baseband, start);
        const Row second = filter.read(baseband, start + row_length);
        all.add(first * carriers.pilots[0], second * carriers.pilots[1]);

        const PilotPair pair(first, second, carriers);
        if (squelch)
            squelch->hear(pair);
        else
            squelch.emplace(pair, carriers.count);
        all.score = squelch->score();
        if (squelch->confirmed())
            confirmed = all;
        if (squelch->lost())
            break;
    }
    return confirmed;
}

} // namespace

std::optional<Acquisition> acquire(const Candidate& candidate, double earliest,
                                   const Carriers& carriers, const Baseband& baseband,
                                   MatchedFilter& filter)
{
    const auto survey_at = [&](float offset_hz) {
        filter.tune(offset_hz);
        return look_back(std::llround(candidate.position), earliest, carriers, baseband, filter);
    };
    Survey survey = survey_at(candidate.offset_hz);

    // Whole cycles a frame are hidden from the search, but each is 60 degrees from row to row.
    const float hidden_cycles = std::round(std::arg(survey.row_turn) / two_pi * rows_per_frame);
    const float offset_hz = candidate.offset_hz + hidden_cycles * frame_rate;
    if (hidden_cycles != 0)
        survey = survey_at(offset_hz);

    if (survey.pairs < fewest_pairs)
        return std::nullopt;
    return Acquisition{candidate.position - (survey.pairs - 1) * frame_length, offset_hz,
                       survey.score, survey.power / survey.pairs, survey.noise / survey.pairs};
}

} // namespace gr::modemkit::cohpsk
