// From audio at 9600 Hz to the frames that each lane of either detector finds, and the readings
// for carrier detection. The checksum chooses between the detectors.
#pragma once

#include "packet/carrier.h"
#include "packet/coherent.h"
#include "packet/deframer.h"
#include "packet/noncoherent.h"

namespace gr::modemkit::packet
{

// What one block of audio showed. packet.pyi describes the fields.
struct Reading {
    double time;
    std::int64_t bit_end;
    float snr, mean;
    bool is_locked;
    std::int32_t flags, changes;
};

struct Findings {
    std::vector<Frame> frames;
    std::vector<Reading> readings;
};

class Demodulator
{
public:
    Demodulator(const CoherentLanes& coherent, const NoncoherentLanes& noncoherent);

    void process(const float* audio, std::size_t count, Findings& findings);

    std::int64_t failed_checksums() const;

private:
    // What follows one lane of a detector.
    struct Link {
        Deframer deframer;
        CarrierLock lock;
    };
    using Links = std::array<Link, lanes>;

    void process_block(Findings& findings);
    template <typename Detector>
    void run(Detector& detector, Links& links, Reading& reading, std::vector<Frame>& frames);

    Audio d_audio{};
    std::int64_t d_taken = 0; // samples
    CoherentDetector d_coherent;
    NoncoherentDetector d_noncoherent;
    Decisions d_decisions;
    Links d_coherent_links, d_noncoherent_links;
};

} // namespace gr::modemkit::packet
