#include "psk31/search.h"

#include "common/simd.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

// Nats above the best, beyond which a branch is dropped. QPSK must keep its encoder's states.
constexpr float bpsk_beam = 12, qpsk_beam = 24;
constexpr float cost_of_new_sense = 2; // nats

} // namespace

Search::Search(const Language& language, bool quadrature, int width)
    : d_language(language), d_quadrature(quadrature), d_width(width),
      d_beam(quadrature ? qpsk_beam : bpsk_beam), d_survivors(1 + quadrature)
{
    d_survivors.back().mirrored = quadrature;
}

MODEMKIT_SIMD void Search::extend(Complex sample, float noise, const PhaseChange* change,
                                  const TrackerGains& gains)
{
    d_parents.swap(d_survivors);
    const int count = select(branch_out(sample, noise, change));
    d_survivors.clear();
    for (int i = 0; i < count; ++i) {
        const Branch& branch = d_branches[i];
        Survivor next = d_parents[branch.parent];
        next.bits = next.bits << 1 | branch.bit;
        next.mirrored = next.mirrored << 1 | branch.mirrored;
        next.cost = branch.cost - d_branches[0].cost;
        d_language.advance(next.reader, branch.bit);
        const Complex step = phase_step(next.bits, d_quadrature, branch.mirrored);
        const Complex unturned = next.path.gain * step;
        const Complex error = next.path.error(sample, step);
        next.path.follow(error, step, gains);
        if (i == 0) {
            d_turn = (next.path.gain * std::conj(unturned)).imag();
            d_error = std::norm(error);
        }
        d_survivors.push_back(next);
    }
}

int Search::branch_out(Complex sample, float noise, const PhaseChange* change)
{
    // Where each recent history was last seen among the branches. A clash only misses a merge.
    constexpr int slot_bits = 10;
    std::array<std::uint16_t, 1 << slot_bits> slots{};
    std::array<std::uint32_t, std::tuple_size_v<Branches>> keys;
    const float weight = 1 / noise;
    float least = HUGE_VALF;
    int count = 0;
    for (std::size_t parent = 0; parent < d_parents.size(); ++parent) {
        const Survivor& from = d_parents[parent];
        const float chance_of_one = d_language.chance_of_one(from.reader);
        const auto add = [&](bool bit, bool mirrored, float cost) {
            const std::uint64_t bits = from.bits << 1 | bit;
            const Complex step = phase_step(bits, d_quadrature, mirrored);
            cost += from.cost + (change ? -change->log_likelihood_ratio(step)
                                        : weight * std::norm(from.path.error(sample, step)));
            if (cost > least + d_beam)
                return;
            cost -= std::log(bit ? chance_of_one : 1 - chance_of_one);
            least = std::min(least, cost);
            const Branch branch = {cost, std::uint8_t(parent), bit, mirrored};
            const std::uint32_t key = (bits & ((1 << merge_bits) - 1)) << 1 | mirrored;
            std::uint16_t& slot = slots[key * 2654435761u >> (32 - slot_bits)];
            if (slot && keys[slot - 1] == key) {
                if (cost < d_branches[slot - 1].cost)
                    d_branches[slot - 1] = branch;
                return;
            }
            keys[count] = key;
            d_branches[count] = branch;
            slot = ++count;
        };
        const bool mirrored = from.mirrored & 1;
        add(false, mirrored, 0);
        add(true, mirrored, 0);
        // Idling is the same in both senses, so what follows it may be in either.
        if (d_quadrature && from.reader.is_idling() && (from.bits & 0xff) == 0)
            add(true, !mirrored, cost_of_new_sense);
    }
    return count;
}

// Moves the best branches to the front, the very best first, and returns how many they are.
int Search::select(int count)
{
    const auto cheaper = [](const Branch& a, const Branch& b) { return a.cost < b.cost; };
    std::swap(d_branches[0], *std::min_element(&d_branches[0], &d_branches[0] + count, cheaper));

    // A histogram finds the cut several times faster than sorting does.
    constexpr int bins = 128;
    const float least = d_branches[0].cost;
    const auto bin_of = [&](const Branch& branch) {
        return int(std::min<float>((branch.cost - least) * (bins / d_beam), bins));
    };
    std::array<std::uint16_t, bins + 1> histogram{};
    for (int i = 0; i < count; ++i)
        ++histogram[bin_of(d_branches[i])];
    int last_bin = 0;
    for (int total = histogram[0]; last_bin + 1 < bins; ++last_bin)
        if ((total += histogram[last_bin + 1]) > d_width)
            break;
    int kept = 0;
    for (int i = 0; i < count; ++i) {
        const bool is_kept = bin_of(d_branches[i]) <= last_bin;
        d_branches[kept] = d_branches[i];
        kept += is_kept;
    }
    return std::min(kept, d_width);
}

float Search::chance_of_one() const
{
    std::array<float, 2> odds{};
    const auto bit_of = [](const Survivor& each) { return each.bits >> soft_age & 1; };
    const auto differs = [&](const Survivor& each) { return bit_of(each) != bit_of(best()); };
    if (std::none_of(d_survivors.begin(), d_survivors.end(), differs))
        return bit_of(best());
    for (const Survivor& survivor : d_survivors)
        odds[bit_of(survivor)] += std::exp(-survivor.cost);
    return odds[1] / (odds[0] + odds[1]);
}

void Search::commit(int age)
{
    const std::uint64_t bits = best().bits;
    const auto differs = [&](const Survivor& other) { return (other.bits ^ bits) >> age & 1; };
    d_survivors.erase(std::remove_if(d_survivors.begin(), d_survivors.end(), differs),
                      d_survivors.end());
}

} // namespace gr::modemkit::psk31
