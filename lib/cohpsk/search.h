// Looks for pilots at every timing and every mistuning at once.
//
// An FFT windowed by the pulses of two rows is a bank of filters matched to a pilot pair, one in
// each bin. SIMD lanes run it at 24 timings. Each guess at the mistuning then adds up the
// frame-to-frame turns in the bins where its carriers would be.
#pragma once

#include "cohpsk/baseband.h"
#include "cohpsk/pilots.h"
#include "common/fft.h"

#include <optional>

namespace gr::modemkit::cohpsk
{

struct Candidate {
    double position; // where the pulse of a frame's first row starts
    float offset_hz; // may be wrong by a multiple of the frame rate
};

class Search
{
public:
    static constexpr int timings = 24; // four a row: halfway between two costs 0.25 dB
    static constexpr int timing_step = frame_length / timings;
    static constexpr int pair_length = pulse_length + row_length;
    static constexpr int span = frame_length + pair_length; // samples that examine() reads
    static constexpr int fft_size = 256;
    static constexpr float bin_hz = float(baseband_rate) / fft_size;
    static constexpr int max_shift = 20; // bins either way: 187 Hz

    using PerTiming = simd::Complexes<timings>;

    explicit Search(const Carriers& carriers);

    // Takes in one more frame. Unless it follows the last one, the search starts afresh.
    void examine(const Baseband& baseband, Position start);

    // The best guess, if it is too good to be chance.
    std::optional<Candidate> candidate() const;

    // The carriers' mean turn for a mistuning of `shift` bins. Its size is the score.
    PerTiming mean_turn(int shift) const;

private:
    // A carrier's two pilots have either equal or opposite signs.
    enum Signs { equal, opposite };

    struct Place {
        int bin; // when in tune
        Signs signs;
        std::complex<float> unturn; // takes out the turn of the carrier's own frequency
    };

    struct Cell {
        int shift = 0, timing = 0;
    };

    void transform(const Baseband& baseband, Position start);
    const PerTiming& turn(Signs signs, int bin) const;
    Cell best_cell() const;
    Recognition recognise(Cell cell) const;
    Candidate refine(Cell cell) const;

    int d_carriers;
    std::array<Place, 2 * carriers_per_copy> d_places{};
    std::array<std::array<float, pair_length>, 2> d_windows; // by Signs, as are the two below
    alignas(simd::cache_line) std::array<std::array<PerTiming, fft_size>, 2> d_spectra;
    std::array<std::array<Turn<timings>, fft_size>, 2> d_turns{}; // lowest frequency first
    Fft<fft_size> d_fft;
    Position d_start = -frame_length;
};

} // namespace gr::modemkit::cohpsk
