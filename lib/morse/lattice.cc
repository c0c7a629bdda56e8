#include "morse/lattice.h"

#include <cmath>
#include <map>
#include <utility>

namespace gr::modemkit::morse
{

namespace
{

constexpr std::size_t most_paths = 4; // kept at a node
constexpr float faith = 0.9f;         // in the language, against the letters' plain shares

constexpr float absent_mark = -2, absence_weight = 2;

// The reward for a character, in nats, and the probability below which it is better left out.
constexpr float right_character = 2.5f, break_even = 0.3f;

struct Path {
    float score;
    WordState words;
    const Lattice::Arc* arc = nullptr; // its last
    const Path* before = nullptr;
    bool starts_word = false;
};
using Paths = std::vector<Path>;

void offer(Paths& paths, const Path& path)
{
    auto merged = std::find_if(paths.begin(), paths.end(), [&](const Path& other) {
        return other.words.states == path.words.states &&
               other.words.last_symbol == path.words.last_symbol;
    });
    if (merged == paths.end() && paths.size() < most_paths)
        return paths.push_back(path);
    if (merged == paths.end())
        merged = std::min_element(paths.begin(), paths.end(),
                                  [](const Path& a, const Path& b) { return a.score < b.score; });
    if (path.score > merged->score)
        *merged = path;
}

Marks marks_along(const Path* path)
{
    Marks marks;
    for (; path && path->arc; path = path->before) {
        marks.insert(marks.end(), path->arc->marks.rbegin(), path->arc->marks.rend());
        marks.back().starts_word = path->starts_word;
    }
    std::reverse(marks.begin(), marks.end());
    return marks;
}

// The logarithm of a sum of odds, each given as its logarithm.
struct LogSum {
    float value = impossible;

    void add(float score)
    {
        value = std::max(value, score) + std::log1p(std::exp(-std::abs(value - score)));
    }
};

// By the forward-backward algorithm, given a score for each arc.
std::vector<float> arc_posteriors(const Lattice& lattice, const std::vector<float>& scores)
{
    const auto& arcs = lattice.arcs;
    std::map<int, LogSum> forward{{0, {0}}}, backward;
    for (std::size_t i = 0; i < arcs.size(); ++i)
        forward[arcs[i].to].add(forward[arcs[i].from].value + scores[i]);
    for (const Lattice::Exit& exit : lattice.exits)
        backward[exit.node].add(0);
    for (std::size_t i = arcs.size(); i--;)
        backward[arcs[i].from].add(scores[i] + backward[arcs[i].to].value);
    std::vector<float> posteriors;
    for (std::size_t i = 0; i < arcs.size(); ++i)
        posteriors.push_back(std::exp(forward[arcs[i].from].value + scores[i] +
                                      backward[arcs[i].to].value - backward[0].value));
    return posteriors;
}

// That a character is right. Arcs with its symbol across its middle differ only in timing.
float posterior_of(const Mark& first, const Mark& last, const Lattice& lattice,
                   const std::vector<float>& posteriors)
{
    const Tick middle = (first.start + last.end) / 2;
    float total = 0;
    for (std::size_t i = 0; i < posteriors.size(); ++i) {
        const Marks& marks = lattice.arcs[i].marks;
        if (marks.back().symbol == last.symbol && marks.front().start <= middle &&
            middle < marks.back().end)
            total += posteriors[i];
    }
    return std::min(total, 1.0f);
}

struct Reading {
    Marks marks;
    std::vector<float> scores; // of each arc, with what the words say for it
};

// The trellis knew only how common each character and each kind of gap is. Here the language's
// odds take the place of those. Each arc also gets its `reward`.
Reading best_path(const Lattice& lattice, const std::vector<float>& rewards, const CodeTree& tree,
                  const Fist& fist, const Language& language, const WordState& words)
{
    const auto best_of = [](const Paths& paths) {
        float best = impossible;
        for (const Path& path : paths)
            best = std::max(best, path.score);
        return best;
    };
    std::vector<float> scores;
    std::map<int, Paths> reaching{{0, {Path{0, words}}}};
    for (const Lattice::Arc& arc : lattice.arcs) {
        const int symbol = arc.marks.back().symbol;
        const float word_chance = fist.word_chance(arc.gap);
        const float own = arc.score + rewards[scores.size()];
        Paths& paths = reaching[arc.to];
        float through = impossible;
        for (const bool starts_word : {false, true}) {
            const float chance = starts_word ? word_chance : 1 - word_chance;
            if (chance < 1e-4f)
                continue;
            const float usual = std::log(starts_word ? word_share : 1 - word_share);
            for (const Path& before : reaching[arc.from]) {
                Path path{before.score + own + std::log(chance), before.words, &arc, &before,
                          starts_word};
                if (symbol >= 0)
                    path.score += faith * (language.add(path.words, symbol, starts_word) -
                                           tree.endings[symbol].score - usual);
                through = std::max(through, path.score);
                offer(paths, path);
            }
        }
        scores.push_back(through - best_of(reaching[arc.from]));
    }

    const Path* best = nullptr;
    float best_score = impossible;
    for (const auto [node, silence] : lattice.exits)
        for (const Path& path : reaching[node]) {
            float score = path.score;
            if (WordState ended = path.words; fist.separates_words(silence))
                score += faith * (language.end_word(ended) - std::log(word_share));
            if (score > best_score)
                best_score = score, best = &path;
        }
    return {marks_along(best), std::move(scores)};
}

} // namespace

void penalise_absent_marks(Lattice& lattice)
{
    for (Lattice::Arc& arc : lattice.arcs)
        for (const Mark& mark : arc.marks)
            arc.score += absence_weight * std::min(0.0f, mark.llr - absent_mark);
}

Marks choose_reading(const Lattice& lattice, const CodeTree& tree, const Fist& fist,
                     const Language& language, const WordState& words, Goal goal)
{
    std::vector<float> rewards(lattice.arcs.size());
    Reading likeliest = best_path(lattice, rewards, tree, fist, language, words);
    if (goal == Goal::whole_passage)
        return std::move(likeliest.marks);
    const std::vector<float> posteriors = arc_posteriors(lattice, likeliest.scores);
    for (std::size_t i = 0; i < rewards.size(); ++i) {
        const Marks& marks = lattice.arcs[i].marks;
        rewards[i] = right_character *
                     (posterior_of(marks.front(), marks.back(), lattice, posteriors) - break_even);
    }
    return best_path(lattice, rewards, tree, fist, language, words).marks;
}

void rate_characters(const Lattice& lattice, Marks& reading)
{
    std::vector<float> scores;
    for (const Lattice::Arc& arc : lattice.arcs)
        scores.push_back(arc.score);
    const std::vector<float> posteriors = arc_posteriors(lattice, scores);
    for (auto first = reading.begin(), last = first; last != reading.end(); ++last)
        if (last->ends_character)
            last->confidence =
                posterior_of(*std::exchange(first, last + 1), *last, lattice, posteriors);
}

} // namespace gr::modemkit::morse
