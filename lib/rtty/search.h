// Sequence detection of start-stop characters, by a beam search with per-survivor processing.
//
// A path is a run of characters, pauses on mark and gaps with no signal. Its score is its
// log-likelihood ratio against noise, and it has a `Channel` of its own. Every step may start a
// character, so timing and bits are chosen together. Within a character the M-algorithm keeps
// the best few paths.
#pragma once

#include "rtty/channel.h"
#include "rtty/sender.h"

#include <vector>

namespace gr::modemkit::rtty
{

// Where nothing is read: there is no signal, or one that has no framing.
enum class Gap { none, silence, erasure };

struct Decision : Character {
    Gap gap_before;
};

// The end of a path.
struct Trail {
    static constexpr int capacity = 5;
    std::array<Decision, capacity> characters; // the oldest first
    int count = 0;
    Gap gap = Gap::silence; // since its last character
    bool has_signal = false;

    void add(Step start);
};

class Search
{
public:
    static constexpr int lookahead = framed_steps + longest_stop; // steps

    Search();

    // Extends the paths that reach the next step. The filters must be `lookahead` beyond it.
    void advance(const ToneFilters& filters, const Sender& sender);
    Step now() const { return d_now; }

    // The path that has been nearest to the best since the last call.
    Trail take_leader();
    double best_score() const { return d_best[slot(d_now - 1)]; }

private:
    static constexpr int survivors = 3, slots = 128;
    static_assert(slots > lookahead);

    struct Path {
        Channel channel;
        double score;
        Trail trail;
    };

    // The best few of the paths that it is offered.
    template <int Capacity>
    struct Shortlist {
        std::array<Path, Capacity> paths;
        int count = 0;

        void offer(const Path& path);
        Path* begin() { return paths.data(); }
        Path* end() { return paths.data() + count; }
    };

    static int slot(Step step) { return step & (slots - 1); }
    bool is_in_beam(double score, Step step) const;
    void note_score(double from_score, double to_score, Step from, Step to);
    void note_leader(const Trail& trail, double score);
    void continue_pause(const ToneFilters& filters, const Sender& sender);
    void resynchronise(float snr);
    void read_character(const ToneFilters& filters, const Sender& sender);
    void add_stops(Shortlist<survivors>& paths, const ToneFilters& filters, const Sender& sender);

    Step d_now = 0;
    std::vector<Shortlist<survivors>> d_starting; // by the step at which a start bit is next
    std::vector<Shortlist<1>> d_pausing;          // by step
    std::array<double, slots> d_best;             // the best score at each step
    float d_beam = 0;
    double d_silence_score = 0; // of the path that has no signal
    Trail d_silence_trail;
    Path d_last_start{Channel(0), 0, {}}; // the last that led when it started a character
    Trail d_leader;
    double d_leader_lag;
};

// The natural logarithm of a code's chance, knowing nothing of the text.
float code_log_odds(int code);

} // namespace gr::modemkit::rtty
