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
constexpr float proof = 5; // resets the CUSUM: noise gives it once in millions of frames
constexpr float least_drift = 1.5f;
constexpr float drift_share = 0.4f; // of what the signal has been giving
constexpr float evidence_averaging = 0.25f;

constexpr float largest_cusum = 5;   // so that an over may end soon after a fade
constexpr float loss_threshold = 14; // four frames after a strong signal, ten after a weak one
constexpr float memory = 0.5f;       // of the expected pilots, a frame: short enough for flutter
constexpr float least_purity = 0.2f; // a steady carrier left behind by an over stays under this

// There are two independent kinds of evidence. The pilots are like the last few...
float likeness(const PilotPair& pair, const Row& expected)
{
    return 2 * sum(pair.matched * conj(expected)).real() / std::sqrt(sum(norm(expected)) + tiny);
}

// ...and they have the right signs, which holds even through flutter and dropped samples.
float right_signs(const PilotPair& pair, int carriers)
{
    return sum(norm(pair.matched) - norm(pair.opposed)) * std::sqrt(3.0f / carriers);
}

// Another station may answer on the same timing. From 8 Hz off, too far for the tracker to pull in,
// its second pilot has turned 38 degrees from its first.
bool is_mistuned(const PilotPair& pair, int carriers)
{
    const float sine = 2 * sum(pair.matched * conj(pair.opposed)).imag() / carriers;
    return std::abs(sine) > std::sin(two_pi * 8 / baud);
}

} // namespace

Squelch::Squelch(const PilotPair& first, int carriers)
    : d_carriers(carriers), d_expected(first.matched), d_matched{first.matched},
      d_opposed{first.opposed}, d_usual_evidence(first_evidence)
{
}

MODEMKIT_SIMD void Squelch::hear(const PilotPair& pair)
{
    d_matched.update(pair.matched);
    d_opposed.update(pair.opposed);
    const Recognition recognition(d_matched.average, d_opposed.average, d_carriers);
    d_filled += turn_averaging * (1 - d_filled);
    d_score = recognition.score / d_filled;

    // A jump in phase makes the likeness negative, which is no evidence against the signal.
    const float signs = right_signs(pair, d_carriers);
    const float both = (likeness(pair, d_expected) + signs) / std::sqrt(2.0f);
    const float evidence = std::max({both, signs, 0.0f});
    d_expected = d_expected * memory + pair.matched;
    d_heard = evidence > faintest_evidence;

    const bool foreign = recognition.purity < least_purity || is_mistuned(pair, d_carriers);
    settle(foreign ? 0 : evidence);
}

void Squelch::settle(float evidence)
{
    const float drift = std::max(least_drift, drift_share * d_usual_evidence);
    d_cusum = evidence > proof ? 0 : std::clamp(d_cusum + drift - evidence, 0.0f, largest_cusum);
    if (d_cusum > 0) {
        d_unbounded_cusum += drift - evidence;
        ++d_doubtful_frames;
    } else {
        d_unbounded_cusum = 0;
        d_doubtful_frames = 0;
        d_usual_evidence += evidence_averaging * (evidence - d_usual_evidence);
    }
}

bool Squelch::lost() const
{
    return d_unbounded_cusum > loss_threshold || d_doubtful_frames >= longest_doubt;
}

} // namespace gr::modemkit::cohpsk
