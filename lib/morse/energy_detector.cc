#include "morse/energy_detector.h"

namespace gr::modemkit::morse
{

namespace
{

// The filter is a Hann window of so many samples: 12 to 24 ms, which pass 125 to 62 Hz.
constexpr int fewest_taps = 6, most_taps = 12;
constexpr float filter_dits = 0.4f;
constexpr Tick pitch_step = 8; // for which the oscillator keeps its frequency
constexpr float same_pitch_hz = 1;

constexpr Tick level_memory = ticks(0.25), shortest_signal = ticks(0.1);
constexpr Tick enough_decided = ticks(0.7);   // with the key down, to judge the fading by
constexpr float rayleigh_unevenness = 0.215f; // variance of the amplitude, over the power
constexpr float least_fading = 0.03f, deep_fading = 0.2f;
constexpr float diffuse_floor = 0.03f; // of the level: the floor that a wide signal raises

constexpr float edge_leak = 0.04f;     // of the power a third of the filter away
constexpr float click_density = 3e-4f; // in a gap, for each factor of e in power
// These keep a dit within about 30 nats, so that timing still counts in a strong signal.
constexpr float most_llr = 7, most_samples_in_dit = 5;

// The contrast from which this detector makes fewer errors than the matched filter.
constexpr float contrast_if_unsteady = 12, contrast_if_wandering = 36;
constexpr float usual_contrast = 200, contrast_in_slow_fading = 8000;
constexpr float unsteady_hz = 10, wandering_hz = 5, least_flutter = 0.12f;
constexpr float most_mistuning_hz = 20, steady_jitter_hz = 2;
constexpr float hysteresis = 0.6f;

} // namespace

EnergyDetector::EnergyDetector(const History& history, Tick first, const Signal& signal, float dit,
                               const Marks& marks, Tick decided)
    : d_history(history), d_from(first), d_to(history.now()), d_dit(dit),
      d_pitch(history, first, signal.hz), d_signal(signal)
{
    filter(dit);
    d_signal.detection = Detection::energy;
    d_signal.power = 0;
    if (d_signal.noise == 0) { // the key is up for at least a fifth of the time
        constexpr float share = 0.2f;
        d_signal.noise = quantile(d_powers, share) / -std::log(1 - share) / d_noise_share;
    }
    follow_level(marks, decided);
    if (d_signal.power == 0)
        follow_level(loud_moments(), d_from);
}

MODEMKIT_SIMD void EnergyDetector::filter(float dit)
{
    const int half =
        std::clamp<int>(std::lround(filter_dits * dit), fewest_taps / 2, most_taps / 2);
    const int count = d_to - d_from;
    d_edge = (half + 1) / 2;
    d_noise_share = 1.5f / half;

    std::vector<Complex> mixed = d_history.samples(2 * d_from + 1 - half, 2 * (count + half));
    std::array<Complex, 2 * pitch_step + 1> turns;
    Complex phasor = 1;
    float hz = NAN;
    for (std::size_t first = 0; first < mixed.size(); first += 2 * pitch_step) {
        const float pitch = d_pitch.at(d_from + (Tick(first) + 1 - half + pitch_step) / 2);
        if (!(std::abs(pitch - hz) < same_pitch_hz)) {
            turns[0] = 1,
            turns[1] = std::polar(1.0f, -2 * float(M_PI) * (hz = pitch) / sample_rate);
            for (std::size_t i = 2; i < turns.size(); ++i)
                turns[i] = turns[i / 2] * turns[i - i / 2];
        }
        const int length = std::min<std::size_t>(2 * pitch_step, mixed.size() - first);
        for (int i = 0; i < length; ++i)
            mixed[first + i] *= phasor * turns[i];
        phasor *= turns.back() / std::sqrt(std::norm(phasor));
    }
    std::array<float, most_taps> taps{};
    for (int i = 0; i < 2 * half; ++i)
        taps[i] = square(std::sin(float(M_PI) * (i + 0.5f) / (2 * half))) / half;
    d_samples.resize(count), d_powers.resize(count);
    for (int i = 0; i < 2 * half; ++i)
        for (int t = 0; t < count; ++t)
            d_samples[t] += mixed[2 * t + i] * taps[i];
    for (int t = 0; t < count; ++t)
        d_powers[t] = std::norm(d_samples[t]);
}

// Wherever the power is within 10 dB of what it reaches for a tenth of a second in all.
Marks EnergyDetector::loud_moments() const
{
    const int count = d_powers.size();
    const float least = quantile(d_powers, std::max(0.0f, 1 - float(shortest_signal) / count)) / 10;
    Marks marks;
    for (int t = 0; t < count; ++t) {
        if (d_powers[t] <= least)
            continue;
        if (marks.empty() || marks.back().end < d_from + t)
            marks.push_back({d_from + t, 0, Element::steady});
        marks.back().end = d_from + t + 1;
    }
    return marks;
}

// The mean power in the marks around each tick. Through a pause it is held.
void EnergyDetector::follow_level(const Marks& marks, Tick decided)
{
    const int count = d_powers.size();
    std::vector<char> is_down(count);
    std::vector<float> floors;
    double total = 0;
    int down = 0;
    for (const Mark& mark : marks) {
        for (int t = place(mark.start + d_edge); t < place(mark.end - d_edge); ++t) {
            is_down[t] = true, total += d_powers[t], ++down;
            d_turn += d_samples[t] * std::conj(d_samples[std::max(t - 1, 0)]);
        }
        if (mark.start >= d_from && mark.end <= d_to)
            floors.push_back(d_history.passing_noise((mark.start + mark.end) / 2));
    }
    const float mean = d_signal.power = down ? total / down : 0;
    d_levels.assign(count, 0);
    if (mean == 0)
        return;
    const float raised = quantile(std::move(floors), 0.4f) - 2 * d_signal.noise;
    d_is_diffuse = raised * d_noise_share > diffuse_floor * mean;

    const float decay = 1 - 1.0f / level_memory;
    std::vector<float> weights(count, 1e-3f);
    for (const int direction : {+1, -1}) {
        float sum = 0, weight = 0;
        for (int t = direction > 0 ? 0 : count - 1; 0 <= t && t < count; t += direction) {
            sum = decay * sum + (is_down[t] ? d_powers[t] : 0),
            weight = decay * weight + is_down[t];
            d_levels[t] += sum, weights[t] += weight;
        }
    }
    // Noise that was read as marks would pass for fading, and so let more noise in. So that is
    // judged by the marks that are decided, once there are enough.
    float amplitudes = 0, powers = 0, heard = 0;
    for (int t = 0; t < count && !(t == place(decided) && heard > enough_decided); ++t)
        if (is_down[t])
            amplitudes += std::sqrt(d_powers[t]), powers += d_powers[t], ++heard;
    d_fading =
        std::clamp((1 - square(amplitudes) / (heard * powers + 1e-37f)) / rayleigh_unevenness,
                   least_fading, 1.0f);
    const float usual = powers / heard, agility = std::min(1.0f, d_fading / deep_fading / 2);
    for (int t = 0; t < count; ++t)
        d_levels[t] = usual + agility * ((d_levels[t] + 1e-3f * mean) / weights[t] - usual);
}

// Only near the marks, since a receiver's AGC lifts the noise in a pause. 0 if unknown.
float EnergyDetector::noise_between(const Marks& marks) const
{
    const Tick guard = 2 * d_edge, reach = std::max<Tick>(6 * d_dit, ticks(0.3));
    std::vector<float> powers;
    for (std::size_t k = 0; k < marks.size(); ++k) {
        const Tick next = k + 1 < marks.size() ? marks[k + 1].start : d_to;
        const int stop = place(std::min(next - guard, marks[k].end + reach));
        for (int t = place(marks[k].end + guard); t < stop; t += 2)
            powers.push_back(d_powers[t]);
    }
    return powers.size() < 20 ? 0 : limited_mean(powers) / d_noise_share;
}

std::vector<float> EnergyDetector::tick_llrs(Tick from) const
{
    const int count = d_powers.size(), first = place(from);
    const std::vector<float> static_noise = d_history.passing_noises(d_from);
    const float noise = d_signal.noise * d_noise_share + 1e-7f * d_signal.power + 1e-36f;
    const bool hears_static =
        !(d_is_diffuse && d_signal.snr_in(1 / d_noise_share) > hysteresis * contrast_if_unsteady);
    const float samples_a_tick = std::min(d_noise_share, most_samples_in_dit / d_dit);
    std::vector<float> llrs(count);
    for (int t = first; t < count; ++t) {
        const int away = (2 * d_edge + 1) / 3;
        const float beside =
            std::max(d_powers[std::max(t - away, 0)], d_powers[std::min(t + away, count - 1)]);
        const float passing = hears_static ? static_noise[t] * d_noise_share : 0;
        const float floor = std::max({noise, passing, edge_leak * beside});

        // Both are densities of the logarithm of the power, scaled alike.
        const float over_floor = d_powers[t] / floor, level = d_levels[t] + floor;
        const float x = std::min(d_powers[t] / level, 1.0f) + 1e-9f;
        const float mark = (1 - d_fading) * x * x * x + d_fading * x * (1 - 0.6f * x);
        const float gap = (over_floor < 20 ? over_floor * std::exp(-over_floor) : 0) +
                          1e-9f * level / floor + click_density * std::min(over_floor, 1.0f);
        llrs[t] = samples_a_tick * std::clamp(quick_log(mark / gap), -most_llr, most_llr);
    }
    return llrs;
}

MarkScores EnergyDetector::score(Grid grid, int longest) const
{
    const std::vector<float> llrs = tick_llrs(grid.from);
    std::vector<float> sums(grid.frames + 1);
    for (int frame = 0; frame < grid.frames; ++frame) {
        sums[frame + 1] = sums[frame];
        for (int t = place(grid.tick(frame)); t < place(grid.tick(frame + 1)); ++t)
            sums[frame + 1] += llrs[t];
    }
    MarkScores table(grid, longest);
    for (int length = 1; length <= std::min(longest, grid.frames); ++length) {
        float* scores = table.by_start(length);
#pragma omp simd
        for (int t = 0; t <= grid.frames - length; ++t)
            scores[t] = sums[t + length] - sums[t];
    }
    return table;
}

Signal EnergyDetector::measure(const Marks& marks) const
{
    Signal signal = d_signal;
    if (const float noise = noise_between(marks); noise > 0)
        signal.noise = noise;
    std::vector<float> pitches; // of the last three, so that no stray mark drags it off
    for (auto mark = marks.rbegin(); mark != marks.rend() && pitches.size() < 3; ++mark)
        if (mark->end <= d_to)
            pitches.push_back(d_pitch.at((mark->start + mark->end) / 2));
    if (!pitches.empty())
        signal.hz = quantile(std::move(pitches), 0.5f);
    return signal;
}

Impairments EnergyDetector::describe(const Marks& marks, const Signal& signal) const
{
    std::vector<float> pitches, steps;
    float squares = 0, total = 1e-37f, last_pitch = NAN;
    for (const Mark& mark : marks) {
        if (mark.start < d_from || mark.end > d_to)
            continue;
        for (Tick t = mark.start + pitch_step / 2; t < mark.end; t += pitch_step)
            pitches.push_back(d_pitch.at(t));
        const float pitch = d_pitch.at((mark.start + mark.end) / 2);
        if (!std::isnan(last_pitch))
            steps.push_back(std::abs(pitch - last_pitch));
        last_pitch = pitch;

        const int first = place(mark.start + 2 * d_edge), last = place(mark.end - 2 * d_edge);
        float amplitudes = 0, powers = 0;
        for (int t = first; t < last; ++t)
            amplitudes += std::sqrt(d_powers[t]), powers += d_powers[t];
        if (last > first)
            squares += powers - square(amplitudes) / (last - first), total += powers;
    }
    return {signal.snr_in(1 / d_noise_share),
            std::abs(std::arg(d_turn)) * tick_rate / (2 * float(M_PI)),
            quantile(pitches, 0.75f) - quantile(pitches, 0.25f),
            quantile(std::move(steps), 0.5f),
            d_fading,
            squares / total / rayleigh_unevenness,
            d_is_diffuse};
}

bool Impairments::is_jittery() const
{
    return jitter_hz > steady_jitter_hz;
}

bool Impairments::is_unsteady(bool is_in_use) const
{
    return is_diffuse || is_jittery() || spread_hz > (is_in_use ? hysteresis : 1) * wandering_hz;
}

// The energy detector gives away a few decibels, and more in a deep fade. So it is for a signal
// that has plenty to spare, or that is too unsteady for the matched filter.
bool Impairments::suits_energy_detector(bool is_in_use) const
{
    const float latitude = is_in_use ? hysteresis : 1;
    const bool fades_slowly = fading * latitude > deep_fading && flutter < latitude * least_flutter;
    float needed = fades_slowly ? contrast_in_slow_fading : usual_contrast;
    if (is_diffuse || spread_hz > latitude * unsteady_hz)
        needed = contrast_if_unsteady;
    else if (spread_hz > latitude * wandering_hz)
        needed = contrast_if_wandering;
    return mistuning_hz < most_mistuning_hz && contrast > latitude * needed;
}

} // namespace gr::modemkit::morse
