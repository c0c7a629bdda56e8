#include "morse/fist.h"

#include "morse/detector.h"

#include <cmath>

namespace gr::modemkit::morse
{

namespace
{

// Memories, in marks.
constexpr float speed_memory = 12, machine_speed_memory = 40, habit_memory = 100;
constexpr Tick long_pause = ticks(2);   // after which someone else may be sending
constexpr float kept_over_pause = 0.4f; // of what was learnt

constexpr float least_spread = 0.04f, least_space_spread = 0.015f;
constexpr float widest_spread = 0.3f;
constexpr float evenest_hand = 0.55f;   // as a share of the textbook's spread
constexpr float machine_spread = 0.03f; // of letter gaps, which even a paddle leaves to the hand
constexpr float lenient_spread = 0.15f; // so that one gap a little long does not split a word
constexpr float habit_prior = 2;        // as many marks as the textbook's timing counts for
constexpr float hesitation = 0.008f;    // the density of those that are neither kind
constexpr float jitter = 0.35f;         // of an edge, as a share of the blur
constexpr float farnsworth_cost = 3.5f;

// Word gaps, over letter gaps. Many operators leave far less than the textbook's 7 to 3.
constexpr float least_ratio = 1.45f, close_ratio = 1.6f, close_cost = 0.5f;
constexpr float keyer_spread = 0.11f, hand_spread = 0.16f;

// Gaps that lie between the two kinds, as shares of each kind.
constexpr float hurried_share = 0.3f, drawn_out_share = 0.03f, between_spread = 0.25f;
// Their share rises from a gap that is so much longer than the usual one between letters.
constexpr float least_stretch = 1.1f, full_stretch = 1.25f;

// A length that was seen, as the logarithm of so many dits.
struct Sample {
    float value, weight;
};
using Samples = std::vector<Sample>;

// How much a value counts when Student's t is fitted: outliers, hardly at all.
float trust(float deviation, float spread)
{
    return 8 / (7 + square(deviation / spread));
}

Length refit(Length now, Length textbook, const Samples& samples, float least, float pull)
{
    const float centre = std::log(now.usual);
    float total = pull, sum = pull * std::log(textbook.usual);
    // The textbook describes people. It lets go of a length that proves more even than theirs.
    const float shrinkage = std::min(1.0f, square(now.spread / (evenest_hand * textbook.spread)));
    float count = habit_prior, squares = habit_prior * square(shrinkage * textbook.spread);
    for (const auto [value, weight] : samples) {
        const float trusted = weight * trust(value - centre, now.spread);
        total += trusted, sum += trusted * value;
        count += weight, squares += trusted * square(value - centre);
    }
    return {std::exp(sum / total), std::clamp(std::sqrt(squares / count), least, widest_spread)};
}

// As it appears when its edges are uncertain.
Length blurred(Length kind, float unit, float blur)
{
    const float added = jitter * blur / (kind.usual * unit);
    return {kind.usual, std::sqrt(square(kind.spread) + square(added))};
}

// Of the whole numbers, at least up to `last`.
const float* logarithms(std::size_t last)
{
    thread_local std::vector<float> table{0};
    while (table.size() <= last)
        table.push_back(std::log(table.size()));
    return table.data();
}

struct Spacing {
    Length letter, word;
    float score = 0;
};

// Expectation-maximisation, since nothing labels a gap as one between letters or between words.
Spacing fit_spacing(const Samples& spaces, float first_letter, float usual_ratio)
{
    const Fist textbook(1);
    const float evenness = textbook.letter.usual / first_letter; // the same doubt, in dits
    Spacing fit{{first_letter, evenness * textbook.letter.spread},
                {first_letter * usual_ratio, evenness * textbook.word.spread}};
    Samples letters = spaces, words = spaces;
    constexpr int rounds = 6;
    for (int round = 0; round < rounds; ++round) {
        const float log_letter = std::log(fit.letter.usual), log_word = std::log(fit.word.usual);
        fit.score = 0;
        for (std::size_t i = 0; i < spaces.size(); ++i) {
            const auto [value, weight] = spaces[i];
            const float letter = (1 - word_share) * fit.letter.density(value - log_letter);
            const float word = word_share * fit.word.density(value - log_word);
            const float any = letter + word + hesitation;
            letters[i].weight = weight * letter / any, words[i].weight = weight * word / any;
            fit.score += round + 1 == rounds ? weight * std::log(any) : 0;
        }
        fit.letter = refit(fit.letter, {first_letter, textbook.letter.spread}, letters,
                           least_space_spread, 1);
        // Word gaps are few, so the letter gaps say what to expect of them.
        const Length expected{fit.letter.usual * usual_ratio,
                              textbook.word.spread *
                                  std::min(1.0f, fit.letter.spread / textbook.letter.spread)};
        fit.word = refit(fit.word, expected, words, least_space_spread, 1.5f);
        fit.word.usual =
            std::clamp(fit.word.usual, least_ratio * fit.letter.usual, 4 * fit.letter.usual);
    }
    const float stretch = std::log(fit.letter.usual / textbook.letter.usual);
    fit.score -= std::min(square(stretch / 0.25f) / 2, farnsworth_cost);
    return fit;
}

// What each mark, with the gap after it, says of the logarithm of the unit.
Samples unit_readings(const Fist& fist, const Marks& marks)
{
    Samples readings(marks.size());
    for (std::size_t k = 0; k < marks.size(); ++k) {
        const Mark& mark = marks[k];
        if (mark.is_steady())
            continue;
        const bool has_gap = !mark.ends_character && k + 1 < marks.size();
        const float dits = (mark.element == Element::dit ? fist.dit : fist.dah).usual +
                           (has_gap ? fist.gap.usual : 0);
        const float length = (has_gap ? marks[k + 1].start : mark.end) - mark.start;
        const float value = std::log(length / dits);
        const float weight = dits / 3 * trust(value - std::log(fist.unit), 0.15f);
        readings[k] = {value, std::min(weight, 1.0f) * (has_gap ? 1 : 0.5f)};
    }
    return readings;
}

// Their mean around each mark.
std::vector<float> smoothed(const Samples& readings, float otherwise, float memory)
{
    const int count = readings.size();
    std::vector<float> sums(count, 0.01f * otherwise), totals(count, 0.01f);
    for (const int direction : {+1, -1}) {
        float sum = 0, total = 0;
        for (int k = direction > 0 ? 0 : count - 1; 0 <= k && k < count; k += direction) {
            const auto [value, weight] = readings[k];
            sums[k] += sum + weight * value / 2, totals[k] += total + weight / 2;
            sum = (sum + weight * value) * (1 - 1 / memory);
            total = (total + weight) * (1 - 1 / memory);
        }
    }
    for (int k = 0; k < count; ++k)
        sums[k] /= totals[k];
    return sums;
}

} // namespace

// Seven degrees of freedom.
float Length::density(float log_ratio) const
{
    return 0.385f / spread / square(square(1 + square(log_ratio / spread) / 7));
}

void Fist::learn(const Marks& marks, SpeedRange range)
{
    if (marks.empty())
        return;
    const float memory = is_machine() ? machine_speed_memory : speed_memory;
    const auto log_units = smoothed(unit_readings(*this, marks), std::log(unit), memory);
    Samples dits, dahs, gaps, spaces;
    for (Samples* each : {&dits, &dahs, &gaps, &spaces})
        each->reserve(marks.size());
    float weight = 1;
    for (int k = marks.size() - 1; k >= 0; --k, weight *= 1 - 1 / habit_memory) {
        const Mark& mark = marks[k];
        if (mark.is_steady())
            continue;
        if (k + 1 < int(marks.size()) && !marks[k + 1].is_steady()) {
            const float length = std::max<Tick>(marks[k + 1].start - mark.end, 1);
            (mark.ends_character ? spaces : gaps)
                .push_back({std::log(length) - log_units[k], weight});
            if (length > std::max<float>(long_pause, 2 * word.usual * unit))
                weight *= kept_over_pause;
        }
        (mark.element == Element::dit ? dits : dahs)
            .push_back({std::log(mark.length()) - log_units[k], weight});
    }

    // A transmitter or a filter lengthens every mark by as much as it shortens every gap.
    const Fist textbook(1);
    dit = refit(dit, textbook.dit, dits, least_spread, habit_prior / 2);
    gap = refit(gap, textbook.gap, gaps, least_spread, habit_prior / 2);
    dah = refit(dah, {2 + dit.usual, textbook.dah.spread}, dahs, least_spread, habit_prior / 2);
    const float excess = (dit.usual + gap.usual) / 2;
    dit.usual = std::clamp(dit.usual / excess, 0.5f, 1.55f);
    gap.usual = 2 - dit.usual;
    dah.usual = std::clamp(dah.usual / excess, std::max(2.2f, 1.9f * dit.usual), 5.5f);
    unit = std::clamp(std::exp(log_units.back()) * excess, range.shortest_dit, range.longest_dit);

    const float ratio = textbook.word.usual / textbook.letter.usual;
    Spacing best = fit_spacing(spaces, textbook.letter.usual, ratio);
    if (std::max(best.word.spread, best.letter.spread) > keyer_spread)
        if (const Spacing close = fit_spacing(spaces, textbook.letter.usual, close_ratio);
            close.score - close_cost > best.score)
            best = close;
    std::vector<float> values;
    for (std::size_t i = 0; i < std::min<std::size_t>(spaces.size(), 16); ++i)
        values.push_back(spaces[i].value);
    if (const float common = std::exp(quantile(values, 0.35f)); common > 4 && common < 60)
        if (const Spacing stretched = fit_spacing(spaces, common, ratio);
            stretched.score > best.score)
            best = stretched;
    letter = best.letter, word = best.word;
    letter.usual = std::max(letter.usual, gap.usual + 1.1f);
}

// Nobody sends fast and raggedly, but one tone of a teleprinter looks as if somebody did. Its marks
// are of one, two, three or more bits, which makes for short and uneven dahs.
bool Fist::is_plausible() const
{
    constexpr float raggedest_dah = 0.2f, raggedest_dit = 0.19f;
    constexpr float least_excess = 1.75f; // of a dah over a dit, in dits
    if (!is_fast())
        return true;
    const bool is_stunted = dah.spread > keyer_spread && dah.usual - dit.usual < least_excess;
    return !is_stunted && dah.spread < raggedest_dah && dit.spread + gap.spread < 2 * raggedest_dit;
}

bool Fist::is_fast() const
{
    return unit <= dit_at(34);
}

bool Fist::has_keyer() const
{
    return dah.spread < keyer_spread;
}

bool Fist::is_machine() const
{
    return letter.spread < machine_spread;
}

MODEMKIT_SIMD std::vector<float> Fist::scores(Length kind, int longest, int step, float blur) const
{
    const float* logs = logarithms(longest);
    const Length seen = blurred(kind, unit, blur);
    const float usual = std::log(kind.usual * unit / step), share = std::log(blur / step);
    std::vector<float> found(longest + 1);
#pragma omp simd
    for (int frames = 1; frames <= longest; ++frames)
        found[frames] = quick_log(seen.density(logs[frames] - usual)) + share - logs[frames];
    return found;
}

MODEMKIT_SIMD std::vector<float> Fist::space_scores(int longest, int step, float blur) const
{
    const float* logs = logarithms(longest);
    const Length letters = blurred(letter, unit, blur), words = blurred(word, unit, blur);
    const float usual_letter = std::log(letter.usual * unit / step);
    const float usual_word = std::log(word.usual * unit / step), share = std::log(blur / step);
    std::vector<float> found(longest + 1);
#pragma omp simd
    for (int frames = 1; frames <= longest; ++frames) {
        const float density = (1 - word_share) * letters.density(logs[frames] - usual_letter) +
                              word_share * words.density(logs[frames] - usual_word) +
                              (logs[frames] > usual_letter ? hesitation : 0);
        found[frames] = quick_log(density) + share - logs[frames];
    }
    return found;
}

// Without the heavy tails, which would leave the plainest gap in doubt. But an uneven sender
// hurries some word gaps and draws out some letter gaps, so one in between is left for the words to
// settle.
float Fist::word_chance(float length) const
{
    const float stretch = length / (letter.usual * unit);
    if (length >= word.usual * unit || stretch <= least_stretch)
        return stretch > least_stretch;
    const auto bell = [&](Length kind) {
        const float spread = std::max(kind.spread, lenient_spread);
        return std::exp(-square(std::log(length / (kind.usual * unit)) / spread) / 2) / spread;
    };
    const float unevenness = std::clamp((std::max(letter.spread, word.spread) - keyer_spread) /
                                            (hand_spread - keyer_spread),
                                        0.0f, 1.0f);
    const float between =
        unevenness * bell({std::sqrt(letter.usual * word.usual), between_spread}) *
        std::min(1.0f, (stretch - least_stretch) / (full_stretch - least_stretch));
    const float as_word = word_share * (bell(word) + hurried_share * between);
    return as_word / (as_word + (1 - word_share) * (bell(letter) + drawn_out_share * between));
}

} // namespace gr::modemkit::morse
