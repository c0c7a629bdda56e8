#include "morse/passband.h"

#include "common/fft.h"

namespace gr::modemkit::morse
{

// A piece in each lane.
MODEMKIT_SIMD std::vector<float> amplitude_spectra(const Complex* pieces, int count, int first_bin,
                                                   int bins)
{
    static const Fft<passband_size> fft;
    static const auto window = hann<passband_size>(1);
    const simd::FlushSubnormals flush;
    std::array<simd::Complexes<simd::width>, passband_size> frames{};
    std::vector<float> amplitudes(std::size_t(count) * bins);
    for (int first = 0; first < count; first += simd::width) {
        const int lanes = std::min(simd::width, count - first);
        for (int i = 0; i < passband_size; ++i) {
            for (int lane = 0; lane < lanes; ++lane)
                frames[i].set(lane, pieces[std::size_t(first + lane) * passband_size + i]);
            frames[i] = frames[i] * window[i];
        }
        fft(frames);
        for (int bin = 0; bin < bins; ++bin) {
            const auto found = sqrt(norm(frames[fft.place(first_bin + bin)]));
            for (int lane = 0; lane < lanes; ++lane)
                amplitudes[std::size_t(first + lane) * bins + bin] = found[lane];
        }
    }
    return amplitudes;
}

} // namespace gr::modemkit::morse
