// Start-stop frequency-shift keying: a start bit on space, five data bits, and a stop on mark.
#pragma once

#include <array>
#include <complex>
#include <cstdint>

namespace gr::modemkit::rtty
{

using Complex = std::complex<float>;

enum Tone { space, mark }; // as the value of a bit
constexpr Tone tones[] = {space, mark};
constexpr Tone other(Tone tone)
{
    return Tone(1 - tone);
}

template <typename T>
using ByTone = std::array<T, 2>;

constexpr int data_bits = 5, codes = 1 << data_bits;
constexpr int framed_bits = 1 + data_bits; // before the stop

// Bit 0 is the start bit, and the stop follows the last data bit.
constexpr Tone tone_of(int code, int bit)
{
    return Tone((2 * code + 2 * codes) >> bit & 1);
}

// Times are counted in steps. The error of up to half a step costs about 0.2 dB.
using Step = std::int64_t;
constexpr int steps_per_bit = 12;
constexpr int framed_steps = framed_bits * steps_per_bit;

// A stop that is longer than these is a pause.
constexpr int shortest_stop = steps_per_bit - 1, longest_stop = 2 * steps_per_bit + 2;

constexpr double wide_shift_hz = 300; // utilities' shifts are wider, and amateurs' narrower

constexpr float unknown_phase = 20;   // a variance, in square radians
constexpr float least_power = 1e-24f; // keeps silence from dividing by zero

} // namespace gr::modemkit::rtty
