// One signal of known speed and polarity, from samples to the likelihood of each character's codes.
#pragma once

#include "rtty/search.h"

#include <optional>

namespace gr::modemkit::rtty
{

// What the signal is like.
struct Readings {
    ByTone<double> hz;
    double baud;
    float stop_bits;
    float snr_hz;    // the signal's power over the noise in 1 Hz
    float coherence; // how far its phase is being used, from 0 to 1
};

struct SoftCharacter {
    double time;                          // s, at its stop
    std::array<float, codes> likelihoods; // the greatest is 1
    bool follows_gap;
    float evidence; // nats for RTTY, against noise of the same power and other keying
    Readings readings;
};

class Demodulator
{
public:
    // A trial keeps to the noise that it is given, so that its score can be set against another's,
    // and learns from every character. It gives no likelihoods.
    enum class Purpose { trial, reading };

    Demodulator(int rate, const Sender& sender, double start, Purpose purpose);

    // Searches on as far as the history allows, but not past `until`.
    void process(const History& history, std::vector<SoftCharacter>& out, double until = INFINITY);
    // Decides what is still open.
    void flush(std::vector<SoftCharacter>& out);

    const Sender& sender() const { return d_sender; }
    Readings readings() const;
    double score() const { return d_search.best_score(); }
    double searched_until() const { return d_filters.time_of(d_search.now()); }
    double decided_until() const;
    double last_heard() const { return d_last_heard; } // when there last was a signal, or an idle

private:
    double forecast_time() const;
    void decide(Step before, std::vector<SoftCharacter>& out);
    bool lacks_lead_in(const Character& character) const;
    SoftCharacter take(const Decision& character, const Decision* next);
    float observe_gap(Channel& channel, Step from, Step to) const;
    float observe_bits(Channel& channel, const Character& character) const;
    std::array<float, codes> likelihoods(const Character& character, const Decision* next) const;
    float noise_log_likelihood(const Character& character);
    float framing_evidence(const Character& character, Gap gap) const;
    void measure(const Character& character);

    Sender d_sender;
    Purpose d_purpose;
    ByTone<float> d_first_noise;
    ToneFilters d_filters;
    Search d_search;

    // Along the characters that have been decided.
    std::optional<Character> d_previous;
    bool d_was_convincing = false;
    Gap d_gap = Gap::silence; // since then
    Channel d_channel;
    ByTone<float> d_mean_power{};
    float d_signal = 0, d_noise = 0, d_signal_count = 0, d_noise_count = 0;
    double d_last_heard;
};

} // namespace gr::modemkit::rtty
