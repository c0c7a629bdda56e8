#include "wideband.h"

#include <algorithm>

#include "common/simd.h"

namespace gr::modemkit::wideband
{
namespace
{

using simd::Reals;

constexpr std::size_t mixer_run = 256; // samples between exact phases
constexpr std::size_t batch = 2048;    // samples at the high rate, which stay in the nearest cache
constexpr int dot_width = 32;          // floats, in enough registers to hide an addition's latency
constexpr int group_width = 16;        // floats of output that are interpolated at once

std::size_t round_up(std::size_t count, std::size_t step)
{
    return (count + step - 1) / step * step;
}

const float* parts(const Sample* samples)
{
    return reinterpret_cast<const float*>(samples);
}

MODEMKIT_SIMD void rotate(const float* input, const float* turns, Sample start, std::size_t count,
                          float* output)
{
    const float start_re = start.real(), start_im = start.imag();
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
        const float re = turns[2 * i] * start_re - turns[2 * i + 1] * start_im;
        const float im = turns[2 * i] * start_im + turns[2 * i + 1] * start_re;
        output[2 * i] = input[2 * i] * re - input[2 * i + 1] * im;
        output[2 * i + 1] = input[2 * i] * im + input[2 * i + 1] * re;
    }
}

MODEMKIT_SIMD void decimate(const Sample* input, std::size_t factor, const std::vector<float>& taps,
                            std::size_t count, Sample* output)
{
    for (std::size_t i = 0; i < count; ++i) {
        const float* window = parts(input + i * factor);
        Reals<dot_width> sums = 0;
        for (std::size_t k = 0; k < taps.size(); k += dot_width)
            sums += Reals<dot_width>::load(window + k) * Reals<dot_width>::load(&taps[k]);
        output[i] = sum_of_pairs(sums);
    }
}

// Writes whole groups, and so up to a group beyond the last output.
MODEMKIT_SIMD void interpolate(const float* inputs, std::size_t span, std::size_t factor,
                               const float* taps, std::size_t count, float* output)
{
    using Group = Reals<group_width>;
    for (std::size_t i = 0; i < count; ++i) {
        const float* tap = taps;
        for (std::size_t first = 0; first < 2 * factor; first += group_width) {
            Group sums = 0;
            for (std::size_t k = 0; k < span; ++k, tap += group_width)
                sums += Group::load(inputs + (i + k) * group_width) * Group::load(tap);
            sums.store(output + 2 * i * factor + first);
        }
    }
}

} // namespace

void Mixer::mix(const Sample* input, std::size_t count, Sample* output)
{
    if (const double wanted = d_wanted_step; wanted != d_step || d_turns.empty()) {
        d_step = wanted;
        d_turns.resize(mixer_run);
        for (std::size_t i = 0; i < mixer_run; ++i)
            d_turns[i] = std::polar(1.0, d_step * i);
    }
    if (d_step == 0 && d_phase == 0) {
        std::copy_n(input, count, output);
        return;
    }
    std::complex<double> start = std::polar(1.0, d_phase);
    const std::complex<double> run_turn = std::polar(1.0, d_step * mixer_run);
    for (std::size_t done = 0; done < count; done += mixer_run, start *= run_turn)
        rotate(parts(input + done), parts(d_turns.data()), Sample(start),
               std::min(mixer_run, count - done), reinterpret_cast<float*>(output + done));
    d_phase = std::remainder(d_phase + d_step * count, 2 * M_PI);
}

Decimator::Decimator(int factor, const std::vector<float>& taps)
    : d_factor(factor), d_length(round_up(taps.size(), dot_width / 2)), d_taps(2 * d_length),
      d_held(d_length + std::max(batch, 4 * d_length)), d_count(d_length - taps.size() / 2 - 1)
{
    // The zeros that round the length up come first, so that they wait for no input.
    for (std::size_t i = 0; i < 2 * taps.size(); ++i)
        d_taps[d_taps.size() - 1 - i] = taps[i / 2];
}

std::size_t Decimator::process(const Sample* input, std::size_t count, Sample* output)
{
    std::size_t given = 0;
    for (const Sample* end = input + count; input < end;) {
        const auto taken = std::min<std::size_t>(end - input, d_held.size() - d_count);
        mixer.mix(input, taken, &d_held[d_count]);
        input += taken;
        d_count += taken;
        if (d_count < d_length)
            break;
        const std::size_t ready = (d_count - d_length) / d_factor + 1;
        decimate(d_held.data(), d_factor, d_taps, ready, output + given);
        given += ready;
        d_count -= ready * d_factor;
        std::copy_n(d_held.begin() + ready * d_factor, d_count, d_held.begin());
    }
    return given;
}

Interpolator::Interpolator(int factor, const std::vector<float>& taps)
    : d_factor(factor), d_lead(round_up(taps.size() / 2, factor) / factor),
      d_span(taps.size() / 2 / factor + 1 + d_lead), d_held((d_span - d_lead - 1) * group_width),
      d_filtered(round_up(batch, factor) + group_width)
{
    for (std::size_t first = 0; first < 2 * d_factor; first += group_width)
        for (std::size_t k = 0; k < d_span; ++k)
            for (std::size_t part = first; part < first + group_width; ++part) {
                const long age = long(d_span - d_lead - 1) - long(k); // of input k, at output 0
                const long index = long(taps.size() / 2 + part / 2) + age * factor;
                d_taps.push_back(0 <= index && index < long(taps.size()) ? taps[index] : 0);
            }
}

std::size_t Interpolator::process(const Sample* input, std::size_t count, Sample* output)
{
    const std::size_t step = round_up(batch, d_factor) / d_factor;
    std::size_t given = 0;
    for (std::size_t done = 0; done < count; done += step) {
        const std::size_t taken = std::min(step, count - done), before = d_held.size();
        d_held.resize(before + taken * group_width);
        for (std::size_t i = 0; i < taken; ++i)
            std::fill_n(reinterpret_cast<Sample*>(&d_held[before + i * group_width]),
                        group_width / 2, input[done + i]);
        const std::size_t held = d_held.size() / group_width;
        const std::size_t ready = held < d_span ? 0 : held - d_span + 1;
        interpolate(d_held.data(), d_span, d_factor, d_taps.data(), ready,
                    reinterpret_cast<float*>(d_filtered.data()));
        mixer.mix(d_filtered.data(), ready * d_factor, output + given);
        given += ready * d_factor;
        d_held.erase(d_held.begin(), d_held.begin() + ready * group_width);
    }
    return given;
}

} // namespace gr::modemkit::wideband
