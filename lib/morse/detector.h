// What the two detectors have in common. Each gives, for every end and every length, the
// log-likelihood ratio (LLR) of a mark against a gap. There is no threshold: a gap scores 0.
#pragma once

#include "common/simd.h"
#include "morse/mark.h"

namespace gr::modemkit::morse
{

using Lanes = simd::Reals<simd::width>;

// Within 0.03, and vectorisable: the bits of a float are nearly its logarithm.
MODEMKIT_INLINE float quick_log(float x)
{
    std::int32_t bits;
    std::memcpy(&bits, &x, sizeof bits);
    return bits * (float(M_LN2) / (1 << 23)) - 126.957f * float(M_LN2);
}

// Time is cut into frames of `step` ticks.
struct Grid {
    Tick from;
    int step, frames;

    Tick tick(int frame) const { return from + Tick(frame) * step; }
    int frame(Tick tick) const { return std::clamp<Tick>((tick - from) / step, 0, frames); }
};

class MarkScores
{
public:
    MarkScores(Grid grid, int longest)
        : d_row(grid.frames + 1), d_scores((longest + 1) * d_row + simd::width)
    {
    }

    // Both in frames, with length <= end.
    float operator()(int end, int length) const { return d_scores[length * d_row + end]; }

    // The same for eight ends in a row.
    MODEMKIT_INLINE Lanes from_end(int end, int length) const
    {
        return Lanes::load(&d_scores[length * d_row + end]);
    }

    // Whether a mark may start, or end, at a frame's edge. Neither can where the key is plainly
    // down on the wrong side of it or up on the other, which spares a search most of its work.
    bool may_start(int t) const { return frame(t - 1) < plain && frame(t) > -plain; }
    bool may_end(int t) const { return frame(t - 1) > -plain && frame(t) < plain; }

    // Those of one length, by the frame at which the mark starts.
    float* by_start(int length) { return &d_scores[length * d_row + length]; }

private:
    static constexpr float plain = 4; // the LLR of a frame; no prior makes up for so much

    float frame(int t) const { return t < 0 || t + 1 >= d_row ? 0 : (*this)(t + 1, 1); }

    int d_row;
    std::vector<float> d_scores;
};

enum class Detection { matched_filter, energy };

// What is known of a signal, apart from its timing.
struct Signal {
    Detection detection;
    float hz;
    float noise;        // the usual power of a tick's
    float power = 0;    // key down
    bool fades = false; // within marks

    float snr_in(float length_ticks) const { return power * length_ticks / (noise + 1e-37f); }
};

// One signal, from some tick to the present.
class Detector
{
public:
    virtual ~Detector() = default;

    virtual MarkScores score(Grid grid, int longest) const = 0;

    // The signal as a reading of it shows it. The last mark may run on beyond the present.
    virtual Signal measure(const Marks& marks) const = 0;
};

} // namespace gr::modemkit::morse
