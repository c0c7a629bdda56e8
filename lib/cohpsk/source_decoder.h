// Soft-decision source decoding of Codec 2 700C: soft bits in, the bits for the vocoder out.
//
// Speech leaves redundancy in the vocoder's frames. Each field is taken as a first-order Markov
// chain, and the forward-backward algorithm, with a fixed lag, gives the a posteriori probability
// of each of its values. Within a frame, belief propagation ties the other fields to the shape.
#pragma once

#include "cohpsk/speech_model.h"

#include <cstdint>

namespace gr::modemkit::cohpsk
{

class SourceDecoder
{
public:
    using Bits = std::vector<std::uint8_t>;

    explicit SourceDecoder(SpeechModel model);

    // Takes a vocoder frame's 28 log-likelihood ratios, positive for 1. Frames arrive in pairs, so
    // after every second one, all but the latest are appended to `bits`.
    void push(const float* soft_bits, Bits& bits);

    // Appends the frames that are held, without waiting for what follows them.
    void flush(Bits& bits);

    // Flushes, and forgets the speaker.
    void restart(Bits& bits);

private:
    struct Step {
        SoftBits soft_bits;
        PerField<Distribution> predicted; // from the frames before
        PerField<Distribution> filtered;  // from those and this one
        PerField<Distribution> smoothed;  // from all so far
    };

    void filter(Step& step, const Step& before);
    void weigh_by_speaker(int field, Distribution& belief) const;
    void couple(PerField<Distribution>& beliefs);
    void learn_speaker(const PerField<Distribution>& beliefs);
    void smooth(Step& step, const Step& after);
    void release(int frames_to_keep, Bits& bits);

    const SpeechModel d_model;
    std::array<Step, 3> d_steps; // the latest first
    int d_held = 0;              // of those, the ones that are still to be given out
    bool d_is_mid_pair = false;
    PerField<Distribution> d_speaker_counts; // how often each value has lately come
    PerField<Distribution> d_messages;       // working space
};

} // namespace gr::modemkit::cohpsk
