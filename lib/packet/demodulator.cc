#include "packet/demodulator.h"

#include <algorithm>
#include <numeric>

namespace gr::modemkit::packet
{

namespace
{

// Eb/N0 as ratios. The best of eight lanes reads these on noise for 1 % of the time.
constexpr float coherent_noise_snr = 2.2f, noncoherent_noise_snr = 4;
// Under this the noncoherent lanes copied next to no frames, so their tries would be all risk.
constexpr float least_noncoherent_snr = 4.5f;

int count_changes(const std::vector<Decision>& bits)
{
    int changes = 0;
    for (std::size_t i = 1; i < bits.size(); ++i)
        changes += bits[i].tone != bits[i - 1].tone;
    return changes;
}

double seconds(std::int64_t samples)
{
    return double(samples) / sample_rate;
}

} // namespace

Demodulator::Demodulator(const CoherentLanes& coherent, const NoncoherentLanes& noncoherent)
    : d_coherent(coherent), d_noncoherent(noncoherent)
{
    d_coherent_links.fill({Deframer(), CarrierLock(coherent_noise_snr)});
    d_noncoherent_links.fill({Deframer(least_noncoherent_snr), CarrierLock(noncoherent_noise_snr)});
}

void Demodulator::process(const float* audio, std::size_t count, Findings& findings)
{
    const simd::FlushSubnormals flush;
    for (std::size_t i = 0; i < count; ++i) {
        d_audio[d_taken % block_length] = std::abs(audio[i]) < loudest ? audio[i] : 0;
        if (++d_taken % block_length == 0)
            process_block(findings);
    }
}

void Demodulator::process_block(Findings& findings)
{
    static_assert(NoncoherentDetector::delay <= CoherentDetector::delay);
    const std::int64_t decided = d_taken - CoherentDetector::delay;
    const float mean = std::accumulate(d_audio.begin(), d_audio.end(), 0.0f) / block_length;
    Reading reading = {seconds(decided), decided, 0, mean, false, 0, 0};

    run(d_coherent, d_coherent_links, reading, findings.frames);
    for (int lane = 0; lane < lanes; ++lane) {
        reading.flags = std::max(reading.flags, d_coherent_links[lane].deframer.flags());
        if (d_coherent.snr(lane) > reading.snr) {
            reading.snr = d_coherent.snr(lane);
            reading.changes = count_changes(d_decisions[lane]);
            if (!d_decisions[lane].empty())
                reading.bit_end = d_decisions[lane].back().end;
        }
    }
    run(d_noncoherent, d_noncoherent_links, reading, findings.frames);
    findings.readings.push_back(reading);
}

template <typename Detector>
void Demodulator::run(Detector& detector, Links& links, Reading& reading,
                      std::vector<Frame>& frames)
{
    detector.detect(d_audio, d_decisions);
    for (int lane = 0; lane < lanes; ++lane) {
        auto& [deframer, lock] = links[lane];
        for (const Decision& bit : d_decisions[lane])
            if (std::optional<Frame> frame = deframer.push(bit, reading.mean)) {
                frame->time = seconds(bit.end + 1);
                frames.push_back(std::move(*frame));
            }
        lock.update(deframer.flags(), detector.snr(lane), count_changes(d_decisions[lane]));
        reading.is_locked |= lock.is_locked();
    }
}

std::int64_t Demodulator::failed_checksums() const
{
    std::int64_t count = 0;
    for (int lane = 0; lane < lanes; ++lane)
        count += d_coherent_links[lane].deframer.failed_checksums() +
                 d_noncoherent_links[lane].deframer.failed_checksums();
    return count;
}

} // namespace gr::modemkit::packet
