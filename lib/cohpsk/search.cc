#include "cohpsk/search.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

static_assert(Search::span <= Baseband::longest_read);

// On noise a cell's squared score is exponential. Some ten million independent cells pass in an
// hour, e^16 of them, so a threshold of 26 times the mean is reached once in years.
float least_score(int carriers)
{
    const float frames = 2 / turn_averaging - 1;
    return std::sqrt(26 / (4 * frames * carriers));
}

// A mirror image or a signal one carrier off reaches 0.3 on 14 carriers, and 0.4 on seven.
float least_purity(int carriers)
{
    return carriers > carriers_per_copy ? 0.5f : 0.75f;
}

// Buzz scores alike at all timings. A sender that repeats one frame averages about half its peak.
bool has_one_timing(const Search::PerTiming& turns, float peak)
{
    return std::abs(sum(turns)) / Search::timings < 0.8f * peak;
}

// Where the parabola through three evenly spaced values peaks, in steps from the middle one.
float peak_between(float before, float middle, float after)
{
    return (after - before) / (2 * (2 * middle - before - after) + tiny);
}

} // namespace

Search::Search(const Carriers& carriers) : d_carriers(carriers.count)
{
    for (int c = 0; c < d_carriers; ++c) {
        const int lane = lane_of(c);
        const float hz = carriers.hz[lane];
        const bool alike = carriers.pilots[0][lane] == carriers.pilots[1][lane];
        d_places[c] = {int(std::lround(hz / bin_hz)), alike ? equal : opposite,
                       std::polar(1.0f, -two_pi * hz / frame_rate)};
    }
    for (int n = 0; n < pair_length; ++n) {
        d_windows[equal][n] = pulse(n) + pulse(n - row_length);
        d_windows[opposite][n] = pulse(n) - pulse(n - row_length);
    }
}

MODEMKIT_SIMD void Search::transform(const Baseband& baseband, Position start)
{
    // Dealt into piles, the samples that the timings need side by side become neighbours.
    float re[timing_step][span / timing_step], im[timing_step][span / timing_step];
    for (int n = 0; n < span; ++n) {
        re[n % timing_step][n / timing_step] = baseband.re(start)[n];
        im[n % timing_step][n / timing_step] = baseband.im(start)[n];
    }
    for (Signs signs : {equal, opposite}) {
        auto& spectrum = d_spectra[signs];
        for (int n = 0; n < pair_length; ++n) {
            const int pile = n % timing_step, depth = n / timing_step;
            const PerTiming samples = {simd::Reals<timings>::load(&re[pile][depth]),
                                       simd::Reals<timings>::load(&im[pile][depth])};
            spectrum[n] = samples * d_windows[signs][n];
        }
        std::fill(spectrum.begin() + pair_length, spectrum.end(), PerTiming{});
        d_fft(spectrum);
    }
}

MODEMKIT_SIMD void Search::examine(const Baseband& baseband, Position start)
{
    if (start != d_start + frame_length)
        for (auto& turns : d_turns)
            turns.fill({});
    d_start = start;

    transform(baseband, start);
    const int highest = d_places[d_carriers - 1].bin + max_shift;
    for (int bin = d_places[0].bin - max_shift; bin <= highest; ++bin) {
        PerTiming added = d_spectra[equal][d_fft.place(bin)];
        PerTiming subtracted = d_spectra[opposite][d_fft.place(bin)];
        normalise(added, subtracted);
        d_turns[equal][fft_size / 2 + bin].update(added);
        d_turns[opposite][fft_size / 2 + bin].update(subtracted);
    }
}

const Search::PerTiming& Search::turn(Signs signs, int bin) const
{
    return d_turns[signs][fft_size / 2 + bin].average;
}

MODEMKIT_SIMD Search::PerTiming Search::mean_turn(int shift) const
{
    PerTiming total{};
    for (int c = 0; c < d_carriers; ++c)
        total += turn(d_places[c].signs, d_places[c].bin + shift) * d_places[c].unturn;
    return total * (1.0f / d_carriers);
}

Search::Cell Search::best_cell() const
{
    Cell best;
    float highest = 0;
    for (int shift = -max_shift; shift <= max_shift; ++shift) {
        const simd::Reals<timings> powers = norm(mean_turn(shift));
        for (int timing = 0; timing < timings; ++timing)
            if (powers[timing] > highest) {
                highest = powers[timing];
                best = {shift, timing};
            }
    }
    return best;
}

Recognition Search::recognise(Cell cell) const
{
    Row matched{}, opposed{};
    for (int c = 0; c < d_carriers; ++c) {
        const auto& [bin, signs, unturn] = d_places[c];
        matched.set(c, turn(signs, bin + cell.shift)[cell.timing] * unturn);
        opposed.set(c, turn(signs == equal ? opposite : equal, bin + cell.shift)[cell.timing]);
    }
    return {matched, opposed, d_carriers};
}

Candidate Search::refine(Cell cell) const
{
    const PerTiming turns = mean_turn(cell.shift);
    const auto score = [&](int step) {
        return std::abs(turns[(cell.timing + step + timings) % timings]);
    };
    const double timing = cell.timing + peak_between(score(-1), score(0), score(1));

    // The turn gives the frequency finely, but for whole cycles a frame; the bin gives it roughly.
    const float fine_hz = std::arg(turns[cell.timing]) / two_pi * frame_rate;
    const float rough_hz = cell.shift * bin_hz;
    const float offset_hz = rough_hz + std::remainder(fine_hz - rough_hz, frame_rate);
    return {d_start + timing * timing_step, offset_hz};
}

std::optional<Candidate> Search::candidate() const
{
    const Cell cell = best_cell();
    const Recognition found = recognise(cell);
    if (found.score < least_score(d_carriers) || found.purity < least_purity(d_carriers) ||
        !has_one_timing(mean_turn(cell.shift), found.score))
        return std::nullopt;
    return refine(cell);
}

} // namespace gr::modemkit::cohpsk
