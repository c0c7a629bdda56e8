#include "morse/squelch.h"

#include "morse/lines.h"
#include "morse/regularity.h"

namespace gr::modemkit::morse
{

namespace
{

// The evidence that a stranger must show, in nats. Morse gains 2 to 3 a mark against random keying
// if it is strong, and about 1 if it is faint. Fitting a fist to anything gains about 5 in all.
constexpr float to_beat_noise = 22, to_beat_narrow_noise = 9;
constexpr float if_pure = -1, if_faint = 11, if_rough = 20; // against random keying
constexpr float if_fast = 22, teleprinter_wpm = 26.5f; // RTTY's characters pass for this or faster
constexpr float if_familiar = 8, if_known = 3;
constexpr float promise = 8; // by which a reading without the code table may fall short
constexpr float to_reject = 12;
constexpr float sure_mark = 2; // against random keying, on average

// Data is keyed in whole bits, and so keeps time nearly as well as Morse. In nats a mark.
constexpr float opposed_handicap = 1.6f, in_step_handicap = 1;

// The Kalman filter sums over all that the noise may do, but Viterbi scores one path of many, which
// costs it up to so much a mark. That is made good unless the gaps are noisier than the band
// beside.
constexpr float viterbi_loss = 1.9f, usual_gap_excess = 1.3f, loss_by_excess = 2.5f;

constexpr float ceiling = 15;
constexpr float drift = 0.25f;      // for each dit of time
constexpr float fade_latitude = 20; // for a faint signal to come back

constexpr float least_timing_score = -6.5f, least_fast_timing_score = -4.4f;
constexpr float most_repetition = 0.45f, most_fast_repetition = 0.62f, most_pure_repetition = 0.85f;
constexpr float carrier_start = 8;       // what a carrier counts against a reading
constexpr float widest_plain_gap = 5.5f; // dits between letters

float least(const Variants& x)
{
    float values[simd::width];
    x.store(values);
    return *std::min_element(values, values + simd::width);
}

float to_beat_keying(const Hypothesis& hypothesis)
{
    const Quality quality = hypothesis.findings.quality;
    if (quality == Quality::pure)
        return if_pure;
    if (!hypothesis.settled.empty())
        return if_known;
    if (hypothesis.is_familiar)
        return if_familiar;
    if (hypothesis.fist.unit < dit_at(teleprinter_wpm))
        return if_fast;
    return quality == Quality::faint ? if_faint : if_rough;
}

bool keeps_time(const Hypothesis& hypothesis)
{
    return least(evidence_of(hypothesis).against_keying) > sure_mark * hypothesis.pending.size();
}

// Figures and VVV repeat too, and should not keep a clean signal waiting.
float allowed_repetition(const Hypothesis& hypothesis)
{
    if (hypothesis.findings.quality != Quality::pure && !keeps_time(hypothesis))
        return most_repetition;
    return hypothesis.fist.unit < dit_at(teleprinter_wpm) ? most_fast_repetition
                                                          : most_pure_repetition;
}

} // namespace

Evidence Evidence::operator+(const Evidence& other) const
{
    return {against_noise + other.against_noise, against_keying + other.against_keying,
            against_narrow_noise + other.against_narrow_noise};
}

bool Evidence::rejects_morse() const
{
    return least(min(against_keying, against_narrow_noise)) < -to_reject;
}

Evidence evidence_of(const Hypothesis& hypothesis, std::size_t first, std::size_t last)
{
    const Marks& marks = hypothesis.pending;
    const Findings& findings = hypothesis.findings;
    last = std::min(last, marks.size());
    if (first == last || findings.random_keying.empty())
        return {against_noise(marks, first, last)};

    float morse = 0;
    for (std::size_t k = first; k < last; ++k)
        morse += marks[k].llr + marks[k].prior;
    const auto gained = [&](const std::vector<Variants>& null) {
        return null.at(last - 1) - (first ? null[first - 1] : 0);
    };
    const float handicap = std::max(opposed_handicap * findings.coupling.opposed,
                                    in_step_handicap * findings.coupling.in_step);
    const float excess =
        std::log(std::max(usual_gap_excess, findings.gap_excess) / usual_gap_excess);
    const float allowance = std::max(0.0f, viterbi_loss - loss_by_excess * excess);
    return {against_noise(marks, first, last),
            morse - handicap * (last - first) - gained(findings.random_keying),
            morse + allowance * (last - first) - gained(findings.narrow_noise)};
}

// Beyond a point, a louder mark is no better a sign of Morse: then its timing has to tell.
float against_noise(const Marks& marks, std::size_t first, std::size_t last)
{
    float total = 0;
    int elements = 0;
    for (std::size_t k = first; k < std::min(last, marks.size()); ++k) {
        const Mark& mark = marks[k];
        const float llr = ++elements > most_elements ? 0 : mark.llr;
        if (mark.ends_character)
            elements = 0;
        if (mark.is_steady())
            total += mark.prior < -carrier_start ? -carrier_start : 0;
        else
            total +=
                mark.prior + (llr > full_mark ? full_mark + 2 * std::log(llr / full_mark) : llr);
    }
    return total;
}

void Cusum::add(const Evidence& more)
{
    const Evidence sum = d_evidence + more;
    d_evidence = {std::min(sum.against_noise, ceiling), min(sum.against_keying, ceiling),
                  min(sum.against_narrow_noise, ceiling)};
}

void Cusum::pass_time(Tick lapse, const Fist& fist)
{
    d_evidence.against_noise -= drift * lapse / (fist.unit * std::max(1.0f, fist.letter.usual / 4));
}

bool Cusum::has_ended(const Hypothesis& sender, Tick quiet) const
{
    const Fist& fist = sender.fist;
    const Evidence evidence = d_evidence + evidence_of(sender);
    const float latitude = sender.findings.quality == Quality::faint ? fade_latitude : 0;
    const bool has_paused = quiet > std::max<float>(ticks(1), 1.5f * fist.word.usual * fist.unit);
    return !fist.is_plausible() || evidence.rejects_morse() ||
           (has_paused && evidence.against_noise < -latitude);
}

float mean_timing_score(const Marks& marks, Tick from)
{
    float total = 0, count = 0;
    for (const Mark& mark : marks)
        if (mark.start >= from)
            total += mark.is_steady() ? -carrier_start : mark.prior, ++count;
    return count > 2 ? total / count : impossible;
}

float margin(const Hypothesis& hypothesis)
{
    const Evidence evidence = evidence_of(hypothesis);
    const bool is_known = !hypothesis.settled.empty();
    const bool is_pure = hypothesis.findings.quality == Quality::pure;
    return std::min(
        {evidence.against_noise - (is_known ? to_resume : to_beat_noise),
         least(evidence.against_keying) - to_beat_keying(hypothesis),
         least(evidence.against_narrow_noise) - (is_known || is_pure ? 0 : to_beat_narrow_noise)});
}

bool is_promising(const Hypothesis& hypothesis)
{
    return margin(hypothesis) > -promise;
}

bool is_beyond_doubt(const Hypothesis& hypothesis)
{
    return hypothesis.findings.quality != Quality::faint && keeps_time(hypothesis);
}

bool is_convincing(const Hypothesis& hypothesis, const Context& context)
{
    const Marks& marks = hypothesis.pending;
    if (marks.empty() || margin(hypothesis) <= 0 || hypothesis.findings.coupling.is_sideband)
        return false;
    // Noise that a receiver's AGC has lifted can be read as marks, but makes no line.
    const Signal& signal = hypothesis.signal;
    if (signal.detection == Detection::matched_filter &&
        !find_line(context.history, marks.front().start, marks.back().end + ticks(0.4),
                   signal.hz - nearby_hz, signal.hz + nearby_hz))
        return false;
    if (repetition(marks) > allowed_repetition(hypothesis))
        return false;
    if (hypothesis.settled.empty() && (is_rambling(marks) || is_pulse_train(marks)))
        return false;
    const bool is_hurried = hypothesis.fist.is_fast() && marks.size() > 20;
    const bool is_messy =
        marks.size() > 5 &&
        mean_timing_score(marks, 0) < (is_hurried ? least_fast_timing_score : least_timing_score);
    return !is_messy && hypothesis.fist.is_plausible();
}

bool knows_timing(const Hypothesis& hypothesis, const Context& context)
{
    const Marks& marks = hypothesis.pending;
    const Fist& fist = hypothesis.fist;
    if (marks.empty())
        return false;
    if (context.is_final || !hypothesis.settled.empty())
        return true;
    const Tick now = context.history.now(), heard_for = now - marks.front().start;
    int element_gaps = 0, letter_gaps = 0, word_gaps = 0, dits = 0, dahs = 0;
    for (std::size_t k = 1; k < marks.size() && marks[k].start < now; ++k) {
        const Mark& before = marks[k - 1];
        dits += before.element == Element::dit, dahs += before.element == Element::dah;
        if (!before.ends_character)
            ++element_gaps;
        else if (before.symbol >= 0)
            ++(fist.separates_words(marks[k].start - before.end) ? word_gaps : letter_gaps);
    }
    // TTTT may be a slow H, and until a longer gap comes, Farnsworth's letters may be words.
    const bool is_plain = fist.letter.usual < widest_plain_gap;
    const bool is_varied = dits && dahs && element_gaps >= 3 && letter_gaps >= 1 && is_plain &&
                           hypothesis.findings.quality != Quality::faint;
    const bool knows_spacing = element_gaps >= 2 && letter_gaps >= 3 && (word_gaps || is_plain);
    const float silence = std::max<float>(ticks(1.5), 2 * fist.word.usual * fist.unit);
    return (is_varied && heard_for > ticks(1.6)) || (knows_spacing && heard_for > ticks(2.4)) ||
           now - marks.back().end > silence || heard_for > longest_wait - ticks(2.5);
}

} // namespace gr::modemkit::morse
