#include "psk31/acquisition.h"

#include "common/fft.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr int timings = 8; // tried in each symbol, one in each SIMD lane
constexpr int timing_step = samples_per_symbol / timings;
constexpr double band_width = 0.2; // of each band that gets its own matched filter
constexpr int bands_either_side = 2;
constexpr int idle_symbols = 32; // as many as open a transmission at 31 baud

// Noise alone scores 1 on average, and about 6 at the best of all the places tried.
constexpr float least_idle_score = 9, least_bpsk_score = 10, least_qpsk_score = 8;
constexpr float least_unsteady_score = 11;
constexpr float deepest_shallow_dip = 0.8f; // of the power; text dips to about 0.6

using Row = simd::Complexes<timings>;
using Rows = std::array<Row, acquisition_symbols>;

struct Line {
    float score = 0;
    double freq = 0;
    int timing = 0;
};

int opposite(int timing)
{
    return (timing + timings / 2) % timings;
}

// The matched filter's output at each timing, scaled to a peak of 1. Returns the old peak.
float filter(const History& history, Position first, int count, double freq, Rows& rows)
{
    // A phase of the input for each array, so that the timings lie side by side in memory.
    constexpr int most_rows = acquisition_symbols + 2 * filter_reach / samples_per_symbol;
    float re[timing_step][most_rows * timings], im[timing_step][most_rows * timings];
    for (int row = 0; row < count + most_rows - acquisition_symbols; ++row) {
        const Position start = first - filter_reach + row * samples_per_symbol;
        const auto samples = history.mixed<samples_per_symbol>(start, freq, freq * row);
        for (int i = 0; i < samples_per_symbol; ++i) {
            re[i % timing_step][row * timings + i / timing_step] = samples.re[i];
            im[i % timing_step][row * timings + i / timing_step] = samples.im[i];
        }
    }
    float taps[2 * filter_reach], peak = 0;
    matched_taps().store(taps);
    for (int row = 0; row < count; ++row) {
        Row total = {0.f, 0.f};
        for (int i = 0; i < 2 * filter_reach; ++i) {
            const int place = row * timings + i / timing_step;
            total += Row{simd::Reals<timings>::load(&re[i % timing_step][place]),
                         simd::Reals<timings>::load(&im[i % timing_step][place])} *
                     taps[i];
        }
        rows[row] = total;
        peak = std::max({peak, std::abs(total.re[0]), std::abs(total.im[0])});
    }
    for (int row = 0; row < count; ++row)
        rows[row] = rows[row] * (1 / std::max(peak, 1e-30f));
    return peak;
}

// The strongest tone in `rows` within `reach` cycles a symbol of zero. One that is as strong half
// a symbol later comes from a carrier, and is not worth a trial.
template <int Size>
Line strongest_line(std::array<Row, Size>& rows, double reach)
{
    static const Fft<Size> fft;
    simd::Reals<timings> energy = 1e-20f;
    for (const Row& row : rows)
        energy += norm(row);
    fft(rows);

    const int last = std::ceil(reach * Size);
    const float scale = timings / sum(energy);
    Line best;
    int best_bin = 0;
    for (int bin = -last; bin <= last; ++bin) {
        const auto scores = norm(rows[fft.place(bin)]) * scale;
        for (int timing = 0; timing < timings; ++timing)
            if (scores[timing] > best.score)
                best = {scores[timing], 0, timing}, best_bin = bin;
    }
    const Row& top = rows[fft.place(best_bin)];
    if (std::norm(top[opposite(best.timing)]) > 0.7f * std::norm(top[best.timing]))
        return {};
    const auto size = [&](int bin) { return std::abs(rows[fft.place(bin)][best.timing]); };
    const float below = size(best_bin - 1), above = size(best_bin + 1);
    const float bend = std::max(2 * size(best_bin) - below - above, 1e-20f);
    best.freq = (best_bin + std::clamp((above - below) / (2 * bend), -0.5f, 0.5f)) / Size;
    return best;
}

// Idling is a known signal, so it shows at a lower SNR than text does.
Line find_idling(const Rows& rows, int count)
{
    Line best;
    for (int first = count - idle_symbols; first >= 0; first -= idle_symbols / 4) {
        std::array<Row, 2 * idle_symbols> steady{};
        for (int i = 0; i < idle_symbols; ++i)
            steady[i] = rows[first + i] * (i % 2 ? -1.f : 1.f);
        const Line line = strongest_line<2 * idle_symbols>(steady, band_width / 2);
        if (line.score > best.score)
            best = line;
    }
    return best;
}

// Doubling the phase of BPSK, or doubling that of QPSK twice, takes the data off.
Line find_text(const Rows& rows, int count, bool quadrature)
{
    std::array<Row, 2 * acquisition_symbols> steady{};
    for (int i = 1; i < count - 1; ++i) {
        Row symbol = rows[i] - (rows[i - 1] + rows[i + 1]) * overlap;
        const auto inverse_size = 1.f / sqrt(norm(symbol) + 1e-20f);
        for (int doubling = 0; doubling <= quadrature; ++doubling)
            symbol = symbol * symbol * inverse_size;
        steady[i] = symbol;
    }
    const int multiple = quadrature ? 4 : 2;
    Line line = strongest_line<2 * acquisition_symbols>(steady, multiple * band_width / 2);
    line.freq /= multiple;
    return line;
}

// Neither of those survives a carrier that wanders. A strong signal still shows its timing by the
// dips between symbols, and its frequency by the change of phase from one symbol to the next.
Line find_unsteady(const Rows& rows, int count, bool quadrature)
{
    const int first = count - idle_symbols;
    simd::Reals<timings> shares = 0.f;
    for (int i = first; i < count; ++i)
        shares += norm(rows[i]) * (1 / (sum(norm(rows[i])) + 1e-20f));
    Line line;
    for (int timing = 1; timing < timings; ++timing)
        if (shares[timing] > shares[line.timing])
            line.timing = timing;
    if (shares[opposite(line.timing)] > deepest_shallow_dip * shares[line.timing])
        return {};

    Complex total = 0, previous = 0;
    for (int i = first + 1; i < count - 1; ++i) {
        Complex symbol = (rows[i] - (rows[i - 1] + rows[i + 1]) * overlap)[line.timing];
        symbol /= std::sqrt(std::norm(symbol)) + 1e-18f;
        for (int doubling = 0; doubling <= quadrature; ++doubling)
            symbol *= symbol;
        total += symbol * std::conj(previous);
        previous = symbol;
    }
    line.freq = std::arg(total) / (2 * M_PI * (quadrature ? 4 : 2));
    line.score = std::abs(line.freq) < 0.6 * band_width ? std::norm(total) / idle_symbols : 0;
    return line;
}

} // namespace

MODEMKIT_SIMD std::vector<SyncEstimate> propose(const History& history, Position first,
                                                double centre, bool quadrature)
{
    const Position end = history.end() - filter_reach;
    const int count = std::min<Position>((end - first) / samples_per_symbol, acquisition_symbols);
    std::vector<SyncEstimate> estimates;
    if (count < idle_symbols)
        return estimates;
    first = end - count * samples_per_symbol;
    for (int band = -bands_either_side; band <= bands_either_side; ++band) {
        const double freq = centre + band * band_width;
        Rows rows;
        const float peak = filter(history, first, count, freq, rows);
        const auto add = [&](const Line& line, float least_score) {
            if (line.score > least_score)
                estimates.push_back(
                    {freq + line.freq, double(end + line.timing * timing_step), peak});
        };
        add(find_unsteady(rows, count, quadrature), least_unsteady_score);
        add(find_idling(rows, count), least_idle_score);
        add(find_text(rows, count, quadrature), quadrature ? least_qpsk_score : least_bpsk_score);
    }
    return estimates;
}

} // namespace gr::modemkit::psk31
