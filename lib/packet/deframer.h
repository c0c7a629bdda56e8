// Finds the frames in one lane's decisions. Where the checksum fails it tries the next likeliest
// sequences, which is CRC-aided list decoding.
//
// One wrong candidate in 65,536 has a right checksum, or in 32,768 if it comes from wrong tones,
// since each makes two wrong bits. So a candidate must first give some other reason to be believed.
#pragma once

#include "packet/hdlc.h"
#include "packet/lanes.h"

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
    // Frames under an Eb/N0 of `least_snr`, as a ratio, have no chance of being right.
    explicit Deframer(float least_snr = 0) : d_least_snr(least_snr) {}

    // `mean` is that of the audio at about the time of the bit.
    std::optional<Frame> push(const Decision& bit, float mean);

    // How many flags in a row were the last thing heard. A good frame does not break the row.
    int flags() const { return d_tones.size() <= 8 ? d_flags : 0; }

    std::int64_t failed_checksums() const { return d_failed_checksums; }

private:
    // Tones that a competitor had the other way round.
    struct ErrorEvent {
        std::size_t last;    // where in d_tones the lowest bit of `tones` lies
        std::uint32_t tones; // going back from there
        float cost;          // minus the log of the odds that the competitor was right
    };

    std::optional<Frame> close();
    std::optional<Frame> repair();
    std::optional<Frame> attempt(std::initializer_list<ErrorEvent> changes, Addresses least);

    float d_least_snr;
    std::uint32_t d_recent = 0; // tones
    int d_flags = 0;
    std::int64_t d_failed_checksums = 0;

    // Since the last flag:
    Bytes d_tones;
    std::vector<ErrorEvent> d_error_events;
    float d_amplitude = 0, d_noise = 0, d_mean = 0; // sums
};

} // namespace gr::modemkit::packet
