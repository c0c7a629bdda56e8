// Signals that depend on the tuning. Each file in $TEST_RADIO/air is cf32 that repeats, on the
// frequency that is its name. The file `centre` is the radio's own noise and spike.
//
// As in a real radio, samples are taken in real time and queue up until they are read, a retune
// takes a while, and what is just outside the band folds in at the edges.
#pragma once

#include <algorithm>
#include <chrono>
#include <complex>
#include <deque>
#include <filesystem>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "bench.h"

namespace bench
{

class Air
{
public:
    using Sample = std::complex<float>;

    bool exists() const { return !d_signals.empty(); }

    void start(double rate)
    {
        const std::lock_guard lock(d_mutex);
        d_signals.clear();
        std::error_code no_folder;
        for (const auto& file : std::filesystem::directory_iterator(path("air"), no_folder)) {
            Signal& signal = d_signals.emplace_back();
            if (const std::string name = file.path().filename(); name != "centre")
                signal.hz = std::stod(name);
            signal.samples.resize(file.file_size() / sizeof(Sample));
            std::ifstream(file.path(), std::ios::binary)
                .read(reinterpret_cast<char*>(signal.samples.data()), file.file_size());
        }
        d_rate = rate;
        d_began = Clock::now();
        d_taken = 0;
    }

    void tune(double hz)
    {
        const std::lock_guard lock(d_mutex);
        d_retunes.push_back({Clock::now() + retune_delay, hz});
    }

    int receive(Sample* samples, std::size_t count)
    {
        count = std::min<std::size_t>(count, d_rate / 100);
        std::this_thread::sleep_until(time_of(d_taken + count));
        const std::lock_guard lock(d_mutex);
        for (; !d_retunes.empty() && d_retunes[0].first < time_of(d_taken); d_retunes.pop_front())
            d_centre = d_retunes[0].second;
        std::fill_n(samples, count, 0);
        for (const Signal& signal : d_signals) {
            const double cycles = (signal.hz.value_or(d_centre) - d_centre) / d_rate;
            if (std::abs(cycles) > folding_share)
                continue;
            const auto step = std::polar(1.0, 2 * M_PI * cycles);
            auto turn = std::polar(1.0, 2 * M_PI * std::fmod(cycles * d_taken, 1));
            for (std::size_t i = 0; i < count; ++i, turn *= step)
                samples[i] += signal.samples[(d_taken + i) % signal.samples.size()] * Sample(turn);
        }
        d_taken += count;
        return count;
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds retune_delay{40};
    static constexpr double folding_share = 0.6; // of the rate

    struct Signal {
        std::optional<double> hz;
        std::vector<Sample> samples;
    };

    Clock::time_point time_of(std::size_t sample) const
    {
        return d_began + std::chrono::nanoseconds(std::llround(1e9 * sample / d_rate));
    }

    std::mutex d_mutex;
    std::vector<Signal> d_signals;
    std::deque<std::pair<Clock::time_point, double>> d_retunes;
    Clock::time_point d_began;
    double d_rate = 1, d_centre = 0;
    std::size_t d_taken = 0;
};

} // namespace bench
