// Decides who is sending, and when a character is certain enough to be given out.
//
// Once or twice a second it reads again all that is undecided, under the hypothesis that it holds
// and, if the spectrum or the speed search suggests another, under that challenger too.
#pragma once

#include "morse/acquisition.h"
#include "morse/squelch.h"

#include <memory>

namespace gr::modemkit::morse
{

// A character or, without a symbol, a status.
struct Report {
    bool in_sync;
    double start, end; // s
    float hz, wpm, snr_db;
    int symbol = -1;
    bool starts_word = false;
    float confidence = 0;
    std::string code = {};
};

class Decoder
{
public:
    Decoder(const Table& table, std::shared_ptr<const Language> language, float reach_hz,
            float slowest_wpm, float fastest_wpm, const Settings& settings);

    std::vector<Report> process(const Complex* samples, std::size_t count);
    std::vector<Report> finish();

    // Before the next reading; so many more can give no report.
    int samples_wanted() const
    {
        return d_canceller ? 0 : 2 * (d_next_update - d_history.now() - 1);
    }

    // Forgets the sender. What is undecided will be read as a new one's.
    std::vector<Report> reset();

    // The input is from now on tuned higher by so many times `retuning_step_hz`.
    void retune(int steps);
    static constexpr float retuning_step_hz = History::Coarse::bin_hz;

private:
    Context context() const
    {
        return {d_history, d_tree, *d_language, d_words, d_range, d_from, d_is_final, d_settings};
    }
    Tick interval() const;
    bool take(Complex sample);
    std::pair<float, float> own_pitches(float slack_hz) const;
    void update();
    bool is_idle() const;
    std::optional<Line> undecided_line(float lowest_hz, float highest_hz) const;
    void follow(Tick lapse);
    std::pair<float, float> rival_pitches() const;
    bool hold_contest(std::size_t& due);
    void acquire();
    void start_following();
    void discard_rejected(const Hypothesis& hypothesis);
    void take_over(Hypothesis challenger, std::size_t kept);
    std::size_t count_due() const;
    void give_out(std::size_t count);
    void lose_sync();
    Report report(Tick start, Tick end) const;

    const CodeTree d_tree;
    const std::shared_ptr<const Language> d_language;
    const SpeedRange d_range;
    const Acquisition d_acquisition;
    const float d_reach_hz;
    const Settings d_settings;

    std::optional<Canceller> d_canceller;
    History d_history;
    std::optional<Hypothesis> d_sender;
    std::vector<Report> d_reports;
    WordState d_words;
    bool d_in_sync = false, d_is_final = false, d_has_spoken = false;
    bool d_found_nothing = false;
    Tick d_from = 0; // everything before is decided
    Tick d_last_update = 0, d_next_update = interval(), d_next_search = 0, d_next_status = 0;
    Cusum d_cusum;
};

} // namespace gr::modemkit::morse
