#include "packet/deframer.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

constexpr std::size_t flag_length = 8; // bits
constexpr int most_flags = 1000;       // that are counted
constexpr std::size_t fewest_tones = (shortest_frame + checksum_length) * 8;
constexpr std::size_t most_tones = (longest_frame + checksum_length) * 8 * 6 / 5 + 2 * flag_length;

// What a frame without an address field needs instead: flags in a row before it, and an Eb/N0, as a
// ratio, that noise does not keep up for a frame's length.
constexpr int least_preamble = 2;
constexpr float clear_snr = 3.5f;

// Each repair risks a wrong frame, so only a few are tried, and only those with a fair chance.
constexpr std::size_t most_error_events = 6;
constexpr float least_chance = 0.015f;

// Seven of one tone, with the other on either side.
bool ends_with_flag(std::uint32_t tones)
{
    return (tones & 0x1ff) == 0x0fe || (tones & 0x1ff) == 0x101;
}

} // namespace

std::optional<Frame> Deframer::push(const Decision& bit, float mean)
{
    if (bit.competitor)
        d_error_events.push_back({d_tones.size(), bit.competitor, bit.reliability});
    d_recent = d_recent << 1 | bit.tone;
    d_tones.push_back(bit.tone);
    d_amplitude += bit.amplitude;
    d_noise += bit.noise;
    d_mean += mean;

    std::optional<Frame> frame;
    if (ends_with_flag(d_recent)) {
        const bool follows_flag = d_tones.size() == flag_length + 1;
        frame = close();
        d_flags = follows_flag || frame ? std::min(d_flags + 1, most_flags) : 1;
    } else if (d_tones.size() > most_tones) {
        d_flags = 0;
    } else {
        return {};
    }
    d_tones.assign(1, bit.tone);
    d_error_events.clear();
    d_amplitude = d_noise = d_mean = 0;
    return frame;
}

std::optional<Frame> Deframer::close()
{
    const std::size_t bits = d_tones.size() - 1;
    if (bits < fewest_tones + flag_length)
        return {};
    const float snr = d_amplitude / bits * d_amplitude / (2 * d_noise);
    if (snr < d_least_snr)
        return {};
    d_tones.resize(d_tones.size() - flag_length);
    const bool is_clear = d_flags >= least_preamble && snr > clear_snr;
    std::optional<Frame> frame = attempt({}, is_clear ? Addresses::none : Addresses::odd);
    if (!frame)
        frame = repair();
    if (frame) {
        frame->snr = snr;
        frame->mean = d_mean / bits;
    }
    return frame;
}

// Tries the next best paths: those that differ from the best in one place or two.
std::optional<Frame> Deframer::repair()
{
    std::vector<ErrorEvent> likely;
    float chance = 1; // that the best path was right everywhere
    for (const ErrorEvent& each : d_error_events) {
        const bool follows_opening = each.last >= 32 || each.tones >> each.last == 0;
        if (follows_opening && each.last - __builtin_ctz(each.tones) < d_tones.size()) {
            likely.push_back(each);
            chance /= 1 + std::exp(-each.cost);
        }
    }
    std::sort(likely.begin(), likely.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
    likely.resize(std::min(likely.size(), most_error_events));
    const float most_cost = std::log(chance / least_chance);

    for (const ErrorEvent& each : likely)
        if (each.cost < most_cost)
            if (auto frame = attempt({each}, Addresses::call_signs))
                return frame;
    for (std::size_t i = 0; i < likely.size(); ++i)
        for (std::size_t j = 0; j < i; ++j)
            if (likely[i].cost + likely[j].cost < most_cost)
                if (auto frame = attempt({likely[i], likely[j]}, Addresses::call_signs))
                    return frame;
    return {};
}

std::optional<Frame> Deframer::attempt(std::initializer_list<ErrorEvent> changes, Addresses least)
{
    Bytes tones = d_tones;
    for (const ErrorEvent& change : changes)
        for (int i = 0; change.tones >> i; ++i)
            if (change.tones >> i & 1)
                tones[change.last - i] ^= 1;
    std::optional<Bytes> data = unstuff(tones);
    if (!data || addresses_of(*data) < least)
        return {};
    if (!strip_checksum(*data)) {
        ++d_failed_checksums;
        return {};
    }
    return Frame{std::move(*data), int(changes.size()), 0, 0, 0};
}

} // namespace gr::modemkit::packet
