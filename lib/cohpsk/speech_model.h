// What the source decoder knows of Codec 2 700C frames before it sees any.
#pragma once

#include "cohpsk/distribution.h"

#include <array>
#include <vector>

namespace gr::modemkit::cohpsk
{

// A vocoder frame's fields, in the order sent. Each is plain binary, top bit first.
enum Field {
    shape,  // of the spectrum: the first stage of a vector quantiser
    detail, // its second stage
    level,  // the spectrum's mean in dB
    pitch,  // logarithmic; 0 is unvoiced
    field_count
};
template <typename T>
using PerField = std::array<T, field_count>;

constexpr PerField<int> field_bits = {9, 9, 4, 6};
constexpr int bits_per_vocoder_frame = 28;
constexpr int spectrum_bands = 20;
constexpr float level_step_db = 2.5f;

constexpr int values_of(int field)
{
    return 1 << field_bits[field];
}

using SoftBits = std::array<float, bits_per_vocoder_frame>; // log-likelihood ratios

// Tables are stored row after row.
struct SpeechModel {
    PerField<Distribution> priors;
    // Row a holds P(value | the value before it was a).
    PerField<std::vector<float>> transitions;
    // Row s holds how much likelier each value is in a frame whose shape is s. Empty for `shape`.
    PerField<std::vector<float>> couplings;
    // Of `shape` and `detail`, in dB: a row for each band, and a column for each value.
    std::array<std::vector<float>, 2> codebooks;
};

} // namespace gr::modemkit::cohpsk
