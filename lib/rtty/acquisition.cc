#include "rtty/acquisition.h"

#include <algorithm>

namespace gr::modemkit::rtty
{
namespace
{

struct Speed {
    double baud;
    float narrow_log_odds, wide_log_odds; // with a shift under and over `wide_shift_hz`
};

constexpr Speed speeds[] = {{1000 / 22.0, 0, -2}, {50, -3, 0}, {75, -3, -1}, {100, -3, -2}};
constexpr double usual_shifts_hz[] = {85, 170, 200, 425, 450, 850};
constexpr double shift_tolerance = 0.03, least_tolerance_hz = 8, amateur_tolerance_hz = 25;

// Noise has about 1.3, the weakest signal that can be read 1.8, and one at -6 dB in 2500 Hz
// has 3.5.
constexpr double least_purity = 1.65, strong_purity = 3.5;

// A weak signal is read again by so many kinds, each starting from what it learnt the last time.
constexpr std::size_t finalists[] = {3, 2};
constexpr double search_lag = 0.24; // s; the slowest looks so far ahead, and all must end together

// Callers in a contest answer within about 60 Hz.
constexpr int offset_steps = 8;
constexpr double offset_step_hz = 8, least_offset_gain = 1.08, least_offset_snr = 4;

// In nats.
constexpr float least_lead = 10, least_lead_share = 0.02f; // of the best score, over the next
constexpr float least_evidence = 18, unusual_evidence = 50;
constexpr float hopeless_evidence_rate = -25; // each second

struct Trial {
    Sender sender;
    float log_odds;
    double score = 0;
    float evidence = 0; // of its characters, from the first that has any
};

// How much more of its power the stronger of the two has in a bit's bandwidth than noise would,
// for the one that has less. Beside Morse, a receiver's AGC makes the noise itself rise and fall.
double purity(const History& history, const TonePair& pair, double since)
{
    const ByTone<double> hz = {pair.low, pair.high};
    ToneFilters filters(history.rate(), hz, 50, since, 1);
    ByTone<double> narrow{}, wide{least_power, least_power};
    while (filters.advance(history, hz, {pair.noise, pair.noise})) {
        const Step step = filters.end() - steps_per_bit;
        const float low = std::norm(filters.observe_bit(space, step).mean);
        const float high = std::norm(filters.observe_bit(mark, step).mean);
        narrow[high > low] += std::max(low, high);
        wide[high > low] += filters.wide_power(step);
    }
    return std::min(narrow[0] / wide[0], narrow[1] / wide[1]) / filters.noise_share();
}

std::vector<Trial> every_kind(const TonePair& pair)
{
    std::vector<Trial> trials;
    for (const Speed& speed : speeds) {
        const float log_odds =
            pair.shift() > wide_shift_hz ? speed.wide_log_odds : speed.narrow_log_odds;
        trials.push_back({Sender({pair.low, pair.high}, speed.baud, pair.noise), log_odds});
        trials.push_back({Sender({pair.high, pair.low}, speed.baud, pair.noise), log_odds});
    }
    return trials;
}

void run(Trial& trial, const History& history, double since)
{
    Demodulator demodulator(history.rate(), trial.sender, since, Demodulator::Purpose::trial);
    std::vector<SoftCharacter> characters;
    demodulator.process(history, characters, history.now() - search_lag);
    demodulator.flush(characters);
    trial.sender = demodulator.sender();
    trial.sender.start_again();
    trial.score = demodulator.score() + trial.log_odds;
    trial.evidence = 0;
    for (const SoftCharacter& character : characters)
        if (trial.evidence || character.evidence > 0)
            trial.evidence += character.evidence;
}

void run_and_rank(std::vector<Trial>& trials, const History& history, double since)
{
    for (Trial& trial : trials)
        run(trial, history, since);
    std::stable_sort(trials.begin(), trials.end(),
                     [](const Trial& a, const Trial& b) { return a.score > b.score; });
}

// Scores compare only against the same noise.
void share_the_leaders_noise(std::vector<Trial>& trials)
{
    const Sender leader = trials.front().sender;
    const auto [space_noise, mark_noise] = leader.noise();
    for (Trial& trial : trials)
        trial.sender.assume_noise(trial.sender.shift() * leader.shift() > 0
                                      ? ByTone<float>{space_noise, mark_noise}
                                      : ByTone<float>{mark_noise, space_noise});
}

// A picture's lines and synchronous FSK can pass for characters too, but seldom at a usual shift
// and an even pace. It is mostly amateurs who type by hand.
bool is_convincing(const Trial& trial, bool is_strong)
{
    const Sender& sender = trial.sender;
    const double shift = std::abs(sender.shift());
    const auto is_near = [&](double usual) {
        return std::abs(shift - usual) <
               (sender.is_amateur() ? amateur_tolerance_hz
                                    : std::max(least_tolerance_hz, shift_tolerance * usual));
    };
    const bool is_usual =
        std::any_of(std::begin(usual_shifts_hz), std::end(usual_shifts_hz), is_near);
    if (!sender.is_varied() && !(is_usual && sender.is_amateur()))
        return false;
    // NAVTEX is synchronous, at 100 baud and 170 Hz. Its idling passes for stops of one bit.
    if (sender.baud() > 75 && shift < wide_shift_hz &&
        !(sender.is_regular() && sender.stop_bits() > 1.25f))
        return false;
    if (sender.is_regular() || sender.is_amateur())
        return trial.evidence > (is_usual ? least_evidence : unusual_evidence);
    return is_usual && is_strong && trial.evidence > unusual_evidence;
}

} // namespace

double offset_from(const Sender& sender, const History& history, double since)
{
    const auto power_at = [&](double offset) {
        const ByTone<double> hz = {sender.hz()[space] + offset, sender.hz()[mark] + offset};
        ToneFilters filters(history.rate(), hz, sender.baud(), since, 1);
        double total = 0;
        while (filters.time_of(filters.end()) < since + 1 &&
               filters.advance(history, hz, sender.noise())) {
            const Step step = filters.end() - steps_per_bit;
            total += std::max(std::norm(filters.observe_bit(space, step).mean),
                              std::norm(filters.observe_bit(mark, step).mean));
        }
        return total / std::max<Step>(filters.end(), 1);
    };
    const double noise = std::max(sender.noise()[space], sender.noise()[mark]) * sender.baud();
    double best = 0, most = std::max(least_offset_gain * power_at(0), least_offset_snr * noise);
    for (int step = -offset_steps; step <= offset_steps; ++step)
        if (const double power = power_at(step * offset_step_hz); power > most) {
            most = power;
            best = step * offset_step_hz;
        }
    return best;
}

Identification identify(const History& history, const TonePair& pair, double since)
{
    const double pureness = purity(history, pair, since);
    if (pureness < least_purity)
        return {false, std::nullopt};
    const bool is_strong = pureness > strong_purity;
    std::vector<Trial> trials = every_kind(pair);
    run_and_rank(trials, history, since);
    for (std::size_t count : finalists) {
        const Trial& leader = trials.front();
        if (is_strong || leader.score <= 0 ||
            leader.evidence < hopeless_evidence_rate * (history.now() - since))
            break;
        trials.erase(trials.begin() + count, trials.end());
        share_the_leaders_noise(trials);
        run_and_rank(trials, history, since);
    }
    const Trial& best = trials.front();
    const bool is_clear = (1 - least_lead_share) * best.score > trials[1].score + least_lead;
    if (is_clear && is_convincing(best, is_strong))
        return {true, best.sender};
    return {true, std::nullopt};
}

} // namespace gr::modemkit::rtty
