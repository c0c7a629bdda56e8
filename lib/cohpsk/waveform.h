// The cohpsk waveform as the receiver sees it: at baseband, one SIMD lane to a carrier.
//
// A row is one symbol period on all carriers. A frame is two rows of pilots and four of data.
#pragma once

#include "common/simd.h"

namespace gr::modemkit::cohpsk
{

constexpr float centre_hz = 1500; // the audio frequency that becomes 0 Hz
constexpr int baud = 75;
constexpr int pilot_rows = 2;
constexpr int data_rows = 4;
constexpr int rows_per_frame = pilot_rows + data_rows;
constexpr int carriers_per_copy = 7;
constexpr int pulse_rows = 6;

constexpr int baseband_rate = 2400; // holds 1500 Hz of signal, mistuning and a filter's skirts
constexpr int row_length = baseband_rate / baud; // lengths are in baseband samples
constexpr int frame_length = rows_per_frame * row_length;
constexpr int pulse_length = pulse_rows * row_length;
constexpr float frame_rate = float(baud) / rows_per_frame; // Hz

constexpr float two_pi = 2 * M_PI;
constexpr float tiny = 1e-24f; // a power far below any signal's, which keeps silence from 0 / 0

// Each copy of the signal fills one register but for its last lane. Unused lanes hold zero.
constexpr int lanes = 2 * simd::width;
using PerCarrier = simd::Reals<lanes>;
using Row = simd::Complexes<lanes>;

constexpr int lane_of(int carrier)
{
    return carrier + carrier / carriers_per_copy;
}

struct Carriers {
    explicit Carriers(bool diversity);

    float mean(const PerCarrier& values) const { return sum(values * used) / count; }
    float median(const PerCarrier& values) const;

    int count;
    PerCarrier used{}; // 1 or 0
    PerCarrier hz{};   // from the centre
    PerCarrier pilots[pilot_rows]{};
};

// Sample n of the root raised cosine, whose peak lies midway through its pulse_length samples.
// Scaled so that a filter made of it passes a symbol at its own size.
float pulse(int n);

} // namespace gr::modemkit::cohpsk
