#include "packet/deframer.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

constexpr std::size_t flag_length = 8;
constexpr int most_flags = 1000; // that are counted
constexpr std::size_t fewest_tones = (shortest_frame + 2) * 8;
constexpr std::size_t most_tones = (longest_frame + 2) * 8 * 6 / 5 + 2 * flag_length;

// Each attempt lets a wrong frame through once in 32768 times, since a wrong tone makes two wrong
// bits. So only a few are made, and only those that have a fair chance.
constexpr std::size_t most_alternatives = 6;
constexpr float least_chance = 0.015f;

// Seven of one tone, with the other on either side.
bool ends_with_flag(std::uint32_t tones)
{
    return (tones & 0x1ff) == 0x0fe || (tones & 0x1ff) == 0x101;
}

} // namespace

std::optional<Frame> Deframer::push(const Bit& bit, const Tracker& tracker, float mean)
{
    if (bit.rival)
        d_alternatives.push_back({d_tones.size(), bit.rival, bit.margin / tracker.doubt()});
    d_recent = d_recent << 1 | bit.tone;
    d_tones.push_back(bit.tone);
    d_growth += bit.growth;
    d_noise += tracker.noise();
    d_mean += mean;

    std::optional<Frame> frame;
    if (ends_with_flag(d_recent)) {
        d_flags = d_tones.size() == flag_length + 1 ? std::min(d_flags + 1, most_flags) : 1;
        frame = close();
    } else if (d_tones.size() > most_tones) {
        d_flags = 0;
    } else {
        return {};
    }
    d_tones.assign(1, bit.tone);
    d_alternatives.clear();
    d_growth = d_noise = d_mean = 0;
    return frame;
}

std::optional<Frame> Deframer::close()
{
    const std::size_t heard = d_tones.size();
    if (heard <= fewest_tones + flag_length)
        return {};
    d_tones.resize(heard - flag_length);
    std::optional<Frame> frame = attempt({});
    if (!frame)
        frame = repair();
    if (frame) {
        frame->snr = d_growth * d_growth / (2 * d_noise * (heard - 1));
        frame->mean = d_mean / (heard - 1);
    }
    return frame;
}

// Tries the next best paths: those that differ from the best in one place or two.
std::optional<Frame> Deframer::repair()
{
    std::vector<Alternative> likely;
    float chance = 1; // that the best path was right everywhere
    for (const Alternative& each : d_alternatives) {
        const bool follows_opening = each.last >= 32 || each.tones >> each.last == 0;
        if (follows_opening && each.last - __builtin_ctz(each.tones) < d_tones.size()) {
            likely.push_back(each);
            chance /= 1 + std::exp(-each.cost);
        }
    }
    std::sort(likely.begin(), likely.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
    likely.resize(std::min(likely.size(), most_alternatives));
    const float most_cost = std::log(chance / least_chance);

    for (const Alternative& each : likely)
        if (each.cost < most_cost)
            if (auto frame = attempt({each}))
                return frame;
    for (std::size_t i = 0; i < likely.size(); ++i)
        for (std::size_t j = 0; j < i; ++j)
            if (likely[i].cost + likely[j].cost < most_cost)
                if (auto frame = attempt({likely[i], likely[j]}))
                    return frame;
    return {};
}

std::optional<Frame> Deframer::attempt(std::initializer_list<Alternative> changes) const
{
    Bytes tones = d_tones;
    for (const Alternative& change : changes)
        for (int i = 0; change.tones >> i; ++i)
            if (change.tones >> i & 1)
                tones[change.last - i] ^= 1;
    std::optional<Bytes> data = unstuff(tones);
    if (!data || !strip_checksum(*data))
        return {};
    return Frame{std::move(*data), int(changes.size()), 0, 0, 0};
}

} // namespace gr::modemkit::packet
