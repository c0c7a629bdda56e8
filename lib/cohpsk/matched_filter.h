// Reads one row of symbols: a root raised cosine filter and an oscillator for every carrier.
#pragma once

#include "cohpsk/baseband.h"
#include "cohpsk/waveform.h"

namespace gr::modemkit::cohpsk
{

class MatchedFilter
{
public:
    explicit MatchedFilter(const Carriers& carriers);

    // `clock_offset` is the share by which a wrong sample clock has raised every frequency.
    void tune(float offset_hz, float clock_offset = 0);

    // The row whose pulse starts at `start`. A whole sample is near enough: 1/64 of a row leaves
    // its neighbours 35 dB down. The oscillators run on from the last row, forwards or back.
    Row read(const Baseband& baseband, Position start);

    // Sets the oscillators' phases to zero at the row that starts here.
    void restart(Position start);

private:
    static constexpr int half = pulse_length / 2;
    using Chunk = simd::Complexes<simd::width>;
    static constexpr int chunks = pulse_length / simd::width;

    Row correlate(const Baseband& baseband, Position start) const;

    PerCarrier d_nominal_hz;
    alignas(simd::cache_line) std::array<Row, half> d_waves; // from the pulse's peak onwards
    std::array<float, pulse_length> d_pulse, d_times;        // times are in s from the peak
    std::array<Chunk, chunks> d_window; // the pulse, turned against the mistuning
    PerCarrier d_hz{}, d_cycles{};
    Position d_start = 0;
};

} // namespace gr::modemkit::cohpsk
