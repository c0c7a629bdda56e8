#include "cohpsk/squelch.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

// Evidence is in standard deviations of noise. On 14 carriers a clean signal gives 10 a frame,
// one at -3 dB gives 6, and one at -10 dB gives 2.
constexpr float first_evidence = 6;
constexpr float faintest_evidence = 1;
constexpr float least_demand = 1.5f;
constexpr float demanded_share = 0.4f; // of what the signal has been giving
constexpr float evidence_averaging = 0.25f;

constexpr float largest_debt = 5;     // two good frames repay it; noise, once in a million tries
constexpr float fatal_shortfall = 14; // four frames after a strong signal, ten after a weak one
constexpr float memory = 0.5f;        // of the expected pilots, a frame: short enough for flutter
constexpr float least_purity = 0.2f;  // a steady carrier left behind by an over stays under this

} // namespace

Squelch::Squelch(const PilotPair& first, int carriers)
    : d_carriers(carriers), d_expected(first.matched), d_matched{first.matched},
      d_opposed{first.opposed}, d_usual_evidence(first_evidence)
{
}

// Two independent signs of a signal: the pilots are like the last few, and they have the right
// signs. The second needs no steady phase, so it holds through flutter and dropped samples.
float Squelch::evidence(const PilotPair& pair) const
{
    const float along = sum(pair.matched * conj(d_expected)).real();
    const float likeness = 2 * along / std::sqrt(sum(norm(d_expected)) + tiny);
    const float signs = sum(norm(pair.matched) - norm(pair.opposed)) * std::sqrt(3.0f / d_carriers);
    return (likeness + signs) / std::sqrt(2.0f);
}

MODEMKIT_SIMD void Squelch::hear(const PilotPair& pair)
{
    d_matched.update(pair.matched);
    d_opposed.update(pair.opposed);
    const Recognition heard(d_matched.average, d_opposed.average, d_carriers);
    d_filled += turn_averaging * (1 - d_filled);
    d_score = heard.score / d_filled;

    // A jump in phase can make the evidence negative, which says no more than none.
    const float given = heard.purity < least_purity ? 0 : std::max(evidence(pair), 0.0f);
    const float demanded = std::max(least_demand, demanded_share * d_usual_evidence);
    d_expected = d_expected * memory + pair.matched;

    d_heard = given > faintest_evidence;
    d_debt = std::clamp(d_debt + demanded - given, 0.0f, largest_debt);
    if (d_debt > 0) {
        d_shortfall += demanded - given;
        ++d_doubtful_frames;
    } else {
        d_shortfall = 0;
        d_doubtful_frames = 0;
        d_usual_evidence += evidence_averaging * (given - d_usual_evidence);
    }
}

bool Squelch::lost() const
{
    return d_shortfall > fatal_shortfall || d_doubtful_frames >= longest_doubt;
}

} // namespace gr::modemkit::cohpsk
