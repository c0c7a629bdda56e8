// Finds the frames in one lane's bits.
#pragma once

#include "packet/hdlc.h"
#include "packet/tracker.h"

namespace gr::modemkit::packet
{

// packet.pyi describes the fields.
struct Frame {
    Bytes data;
    int repairs;
    double time;
    float snr, mean;
};

class Deframer
{
public:
    // `mean` is that of the audio at about the time of the bit.
    std::optional<Frame> push(const Bit& bit, const Tracker& tracker, float mean);

    // How many flags in a row were the last thing heard.
    int flags() const { return d_tones.size() <= 8 ? d_flags : 0; }

private:
    // Tones that a rival path had the other way round.
    struct Alternative {
        std::size_t last;    // where in d_tones the lowest bit of `tones` lies
        std::uint32_t tones; // going back from there
        float cost;          // minus the log of the odds that the rival was right
    };

    std::optional<Frame> close();
    std::optional<Frame> repair();
    std::optional<Frame> attempt(std::initializer_list<Alternative> changes) const;

    std::uint32_t d_recent = 0; // tones
    int d_flags = 0;

    // Since the last flag:
    Bytes d_tones;
    std::vector<Alternative> d_alternatives;
    float d_growth = 0, d_noise = 0, d_mean = 0; // sums
};

} // namespace gr::modemkit::packet
