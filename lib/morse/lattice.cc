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

} // namespace gr::modemkit::morse
