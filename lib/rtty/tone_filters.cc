#include "rtty/tone_filters.h"

#include "common/simd.h"

#include <algorithm>

namespace gr::modemkit::rtty
{
namespace
{

constexpr int filtered_rate = 500;
constexpr double filter_seconds = 0.032;
// An integrator alone lets in a station 180 Hz away at only 25 dB down. Wide shifts go with
// higher speeds.
constexpr double narrow_cutoff_hz = 105, wide_cutoff_hz = 180;

constexpr float lasting_seconds = 0.7f;
constexpr float change_margin = 6;    // by which the noise of 32 ms can be low by chance
constexpr float greatest_signal = 10; // times the power of the moment
// In power. Beyond it, digital silence would outweigh the signal.
constexpr float deepest_fall = 1e3f;
constexpr float quick_decay = 0.97f; // in a sample, after such a fall: 66 dB a second
constexpr float least_snr = 2;       // in a bit; nothing weaker can be read

template <typename Row>
void shift_in(Row& row, const typename Row::value_type& item)
{
    *std::copy(row.begin() + 1, row.end(), row.begin()) = item;
}

// The lesser of the means of a row's two halves, which is right on either side of a sudden fall.
template <std::size_t Size>
MODEMKIT_INLINE float lesser_mean(const std::array<float, Size>& row)
{
    using Half = simd::Reals<Size / 2>;
    return std::min(sum(Half::load(row.data())), sum(Half::load(row.data() + Size / 2))) * 2 / Size;
}

} // namespace

ToneFilters::ToneFilters(int rate, ByTone<double> hz, double baud, double start,
                         float greatest_snr_hz)
    : d_rate(rate), d_decimation(rate / filtered_rate), d_baud(baud), d_start(start),
      d_step_seconds(1 / baud / steps_per_bit), d_greatest_snr_hz(greatest_snr_hz),
      d_slices(kept_steps)
{
    const bool is_wide = std::abs(hz[mark] - hz[space]) > wide_shift_hz;
    const double cutoff = (is_wide ? wide_cutoff_hz : narrow_cutoff_hz) / rate;
    d_overlap = std::abs(hz[mark] - hz[space]) < 1.25 * narrow_cutoff_hz;
    const int length = std::lround(filter_seconds * rate);
    double gain = 0;
    for (int i = 0; i < length; ++i) {
        const double place = i - (length - 1) / 2.0;
        const double hamming = 0.54 + 0.46 * std::cos(2 * M_PI * place / length);
        d_taps.insert(d_taps.end(), 2, hamming * std::sin(2 * M_PI * cutoff * place) / place);
        gain += d_taps.back();
    }
    d_bandwidth = 0;
    for (float& tap : d_taps) {
        tap /= gain;
        d_bandwidth += tap * tap * rate;
    }
    for (auto& mixed : d_mixed)
        mixed.resize(length);
    const int delay = length / 2 + (reach - 1) * d_decimation;
    d_next_input = std::llround(start * rate) - reach * d_decimation;
    d_integrated_until = double(d_next_input - delay + d_decimation / 2) / rate;
}

MODEMKIT_INLINE void ToneFilters::filter_sample(const History& history, ByTone<double> hz)
{
    std::array<Complex, 16> input;
    history.read(d_next_input, d_decimation, input.data());
    d_next_input += d_decimation;

    ByTone<Complex> filtered;
    for (Tone tone : tones) {
        if (hz[tone] != d_tuning[tone])
            d_turn[tone] = std::polar(1.0, -2 * M_PI * hz[tone] / d_rate);
        std::vector<Complex>& mixed = d_mixed[tone];
        auto newest = std::copy(mixed.begin() + d_decimation, mixed.end(), mixed.begin());
        for (int i = 0; i < d_decimation; ++i)
            newest[i] = input[i] * Complex(d_oscillator[tone] *= d_turn[tone]);

        using Parts = simd::Reals<32>;
        Parts total = 0;
        const float* parts = reinterpret_cast<const float*>(mixed.data());
        for (std::size_t i = 0; i < d_taps.size(); i += 32)
            total += Parts::load(parts + i) * Parts::load(&d_taps[i]);
        filtered[tone] = sum_of_pairs(total);
    }
    d_tuning = hz;
    const ByTone<float> powers = {std::norm(filtered[space]), std::norm(filtered[mark])};
    shift_in(d_filtered, filtered);
    shift_in(d_both_powers, powers[space] + powers[mark]);
    shift_in(d_lesser_powers, std::min(powers[space], powers[mark]));
    d_filtered_count = std::min(d_filtered_count + 1, int(lasting_seconds * filtered_rate));
    d_lasting_power += (d_both_powers.back() - d_lasting_power) / d_filtered_count;
    if (d_lasting_power > deepest_fall * d_both_powers.back())
        d_lasting_power *= quick_decay;

    const bool has_started = d_integrated_until > d_start - 0.5 / filtered_rate;
    for (Tone tone : tones)
        d_integral[tone] += d_filtered[reach][tone] * float(has_started * d_baud / filtered_rate);
    d_integrated_until += 1.0 / filtered_rate;
}

MODEMKIT_INLINE void ToneFilters::store_step(ByTone<double> hz, ByTone<float> noise)
{
    // The tone that is off shows at once when the receiver's gain or the noise has changed.
    const float usual_noise = (noise[mark] + noise[space]) / 2 + least_power;
    const float change = lesser_mean(d_lesser_powers) / (usual_noise * d_bandwidth / 2);
    // The lesser of two noises has half their power, but filters that overlap both hold the signal.
    const float rise = d_overlap ? change : std::max(change, 2 * change - 1.5f);
    const float scale = std::clamp(1.f, rise, change * change_margin);
    const float power = std::max(
        {lesser_mean(d_both_powers), 0.7f * d_both_powers[reach], d_lasting_power / deepest_fall});

    Slice& slice = d_slices[d_end & (kept_steps - 1)];
    const float excess_bits = (d_integrated_until - time_of(++d_end)) * d_baud;
    for (Tone tone : tones) {
        const float bit_noise =
            d_baud * std::max({scale * noise[tone], power / d_greatest_snr_hz, least_power});
        const Complex excess = d_filtered[reach][tone] * excess_bits;
        slice.weighted[tone] = (d_integral[tone] - excess) / bit_noise;
        slice.weight[tone] = 1 / (bit_noise * steps_per_bit);
        d_integral[tone] = excess;
    }
    slice.hz = hz;
    slice.wide_power = d_both_powers[reach];
    const float lasting = std::clamp(d_lasting_power, power / 2, greatest_signal * power);
    const float present_noise = std::max(scale * usual_noise, least_power);
    slice.signal =
        std::max(lasting - present_noise * d_bandwidth, least_snr * present_noise * float(d_baud));
    for (Tone tone : tones)
        slice.last_bit[tone] = observe(tone, d_end - steps_per_bit, d_end);
}

MODEMKIT_SIMD bool ToneFilters::advance(const History& history, ByTone<double> hz,
                                        ByTone<float> noise)
{
    while (d_integrated_until < time_of(d_end + 1)) {
        if (d_next_input + d_decimation > history.end())
            return false;
        filter_sample(history, hz);
    }
    store_step(hz, noise);
    return true;
}

} // namespace gr::modemkit::rtty
