#include "morse/lattice.h"

#include <cmath>
#include <map>

namespace gr::modemkit::morse
{

namespace
{

constexpr std::size_t most_paths = 4; // kept at a node
constexpr float faith = 0.9f;         // in the language, against the letters' plain shares

constexpr float absent_mark = -2, absence_weight = 2;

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

std::vector<float> arc_posteriors(const Lattice& lattice)
{
    std::map<int, LogSum> forward{{0, {0}}}, backward;
    for (const Lattice::Arc& arc : lattice.arcs)
        forward[arc.to].add(forward[arc.from].value + arc.score);
    for (const Lattice::Exit& exit : lattice.exits)
        backward[exit.node].add(0);
    for (auto arc = lattice.arcs.rbegin(); arc != lattice.arcs.rend(); ++arc)
        backward[arc->from].add(arc->score + backward[arc->to].value);
    std::vector<float> posteriors;
    for (const Lattice::Arc& arc : lattice.arcs)
        posteriors.push_back(std::exp(forward[arc.from].value + arc.score + backward[arc.to].value -
                                      backward[0].value));
    return posteriors;
}

} // namespace

void penalise_absent_marks(Lattice& lattice)
{
    for (Lattice::Arc& arc : lattice.arcs)
        for (const Mark& mark : arc.marks)
            arc.score += absence_weight * std::min(0.0f, mark.llr - absent_mark);
}

// The trellis knew only how common each character and each kind of gap is. Here the language's
// odds take the place of those.
Marks choose_reading(const Lattice& lattice, const CodeTree& tree, const Fist& fist,
                     const Language& language, const WordState& words)
{
    std::map<int, Paths> reaching{{0, {Path{0, words}}}};
    for (const Lattice::Arc& arc : lattice.arcs) {
        const int symbol = arc.marks.back().symbol;
        const float word_chance = fist.word_chance(arc.gap);
        Paths& paths = reaching[arc.to];
        for (const bool starts_word : {false, true}) {
            const float chance = starts_word ? word_chance : 1 - word_chance;
            if (chance < 1e-4f)
                continue;
            const float usual = std::log(starts_word ? word_share : 1 - word_share);
            for (const Path& before : reaching[arc.from]) {
                Path path{before.score + arc.score + std::log(chance), before.words, &arc, &before,
                          starts_word};
                if (symbol >= 0)
                    path.score += faith * (language.add(path.words, symbol, starts_word) -
                                           tree.endings[symbol].score - usual);
                offer(paths, path);
            }
        }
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
    return marks_along(best);
}

// Arcs with the same symbol across a character's middle differ only in timing, so they add up.
void rate_characters(const Lattice& lattice, Marks& reading)
{
    const std::vector<float> posteriors = arc_posteriors(lattice);
    auto first = reading.begin();
    for (auto last = first; last != reading.end(); ++last) {
        if (!last->ends_character)
            continue;
        const Tick middle = (first->start + last->end) / 2;
        float total = 0;
        for (std::size_t i = 0; i < posteriors.size(); ++i) {
            const Marks& marks = lattice.arcs[i].marks;
            if (marks.back().symbol == last->symbol && marks.front().start <= middle &&
                middle < marks.back().end)
                total += posteriors[i];
        }
        last->confidence = std::min(total, 1.0f);
        first = last + 1;
    }
}

} // namespace gr::modemkit::morse
