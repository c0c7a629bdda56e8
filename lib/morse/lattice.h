// All the readings of a passage that are nearly as good as the best, as a graph of characters.
#pragma once

#include "morse/code_tree.h"
#include "morse/fist.h"
#include "morse/language.h"

namespace gr::modemkit::morse
{

// A node is a moment at which a character may end. Node 0 is the start of the passage.
struct Lattice {
    // A character, or a carrier, with the gap before it.
    struct Arc {
        int from, to;
        float gap; // ticks; infinite if nothing came before
        float score;
        Marks marks;
    };
    struct Exit {
        int node;
        float silence; // ticks that are known to follow
    };

    std::vector<Arc> arcs; // in the order of `to`
    std::vector<Exit> exits;
};

// The detectors cap the LLRs of a strong signal, so a mark that is surely not there costs little.
// This makes it cost more, so that no word can supply one.
void penalise_absent_marks(Lattice& lattice);

// What is to be right. Where fading has left parts of a passage in doubt for good, the second,
// which is minimum Bayes risk decoding, makes about 5 % fewer errors. Elsewhere it spoils words.
enum class Goal { whole_passage, most_characters };

// The way through that makes the best sense as words, with `starts_word` set.
Marks choose_reading(const Lattice& lattice, const CodeTree& tree, const Fist& fist,
                     const Language& language, const WordState& words, Goal goal);

// Sets the `confidence` of each character: its posterior probability, by the forward-backward
// algorithm. Words do not count, so a letter that only they supply stays doubtful.
void rate_characters(const Lattice& lattice, Marks& reading);

} // namespace gr::modemkit::morse
