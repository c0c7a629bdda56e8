// What a stand-in receives: the file `rx` and then zeros, or else signals that depend on the
// tuning. Each file in $TEST_RADIO/air is cf32 that repeats, on the frequency that is its name. The
// file `centre` is the radio's own noise and spike.
//
// As in a real radio, a retune takes a while, and what is just outside the band folds in at the
// edges, unless an IF filter keeps it out.
#pragma once

#include <algorithm>
#include <chrono>
#include <complex>
#include <deque>
#include <filesystem>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "bench.h"

namespace bench
{

class Air
{
public:
    using Sample = std::complex<float>;
    using Clock = std::chrono::steady_clock;

    void start(double rate, double if_filter_hz = 1e9)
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
        d_recording = std::ifstream(path("rx"), std::ios::binary);
        d_has_run_out = false;
        d_rate = rate;
        d_reach = std::min(folding_share, if_filter_hz / 2 / rate);
        d_began = Clock::now();
        d_taken = 0;
    }

    void tune(double hz)
    {
        const std::lock_guard lock(d_mutex);
        d_retunes.push_back({Clock::now() + retune_delay, hz});
    }

    // When the next `count` samples will have been taken.
    Clock::time_point time_after(std::size_t count) const
    {
        return d_began + std::chrono::nanoseconds(std::llround(1e9 * (d_taken + count) / d_rate));
    }

    bool is_playing_recording() const { return d_signals.empty() && !d_has_run_out; }

    void receive(Sample* samples, std::size_t count)
    {
        const std::lock_guard lock(d_mutex);
        std::fill_n(samples, count, 0);
        if (is_playing_recording()) {
            d_recording.read(reinterpret_cast<char*>(samples), count * sizeof(Sample));
            if ((d_has_run_out = !d_recording.gcount()))
                log("rx ran-out");
            d_began = Clock::now();
            return;
        }
        const std::size_t step = d_rate / 100;
        for (std::size_t done = 0; done < count; done += step)
            add_signals(samples + done, std::min(step, count - done));
    }

private:
    static constexpr std::chrono::milliseconds retune_delay{40};
    static constexpr double folding_share = 0.6; // of the rate

    struct Signal {
        std::optional<double> hz;
        std::vector<Sample> samples;
    };

    void add_signals(Sample* samples, std::size_t count)
    {
        for (; !d_retunes.empty() && d_retunes[0].first < time_after(0); d_retunes.pop_front())
            d_centre = d_retunes[0].second;
        for (const Signal& signal : d_signals) {
            const double cycles = (signal.hz.value_or(d_centre) - d_centre) / d_rate;
            if (std::abs(cycles) > d_reach)
                continue;
            const auto step = std::polar(1.0, 2 * M_PI * cycles);
            auto turn = std::polar(1.0, 2 * M_PI * std::fmod(cycles * d_taken, 1));
            for (std::size_t i = 0; i < count; ++i, turn *= step)
                samples[i] += signal.samples[(d_taken + i) % signal.samples.size()] * Sample(turn);
        }
        d_taken += count;
    }

    std::mutex d_mutex;
    std::vector<Signal> d_signals;
    std::ifstream d_recording;
    bool d_has_run_out = false;
    std::deque<std::pair<Clock::time_point, double>> d_retunes;
    Clock::time_point d_began;
    double d_rate = 1, d_reach = 0, d_centre = 0;
    std::size_t d_taken = 0;
};

} // namespace bench
