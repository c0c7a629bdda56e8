// Follows one over, from an estimate that acquisition proposed, and decides its symbols.
//
// A symbol is sampled, searched three symbols later, and decided about a second after that. The
// search takes its branch metric from the coherent model of the path or from the differential
// detector, whichever explains the latest symbols better.
#pragma once

#include "psk31/clock.h"
#include "psk31/history.h"
#include "psk31/impostors.h"
#include "psk31/inverse_agc.h"
#include "psk31/limiter.h"
#include "psk31/meter.h"
#include "psk31/oscillator.h"
#include "psk31/search.h"
#include "psk31/selector.h"
#include "psk31/squelch.h"

namespace gr::modemkit::psk31
{

class Lock
{
public:
    // Decodes from `first` on, with `width` survivors.
    Lock(const Language& language, bool quadrature, int width, const SyncEstimate& estimate,
         Position first);

    // Both append to `confirmed`. After flush(), which decides all that is pending, it is spent.
    void catch_up(const History& history, std::vector<Symbol>& confirmed);
    void flush(std::vector<Symbol>& confirmed);

    const Squelch& squelch() const { return d_squelch; }
    SyncEstimate estimate() const
    {
        return {d_oscillator.freq(), d_clock.instant(d_taken - d_decided), d_amplitude};
    }
    // To rank estimates by: the evidence of the best run of symbols, confirmed or not.
    float score() const { return d_score; }

    bool mirrored() const { return d_search.best().mirrored & 1; }

private:
    struct Observation {
        Position position = 0;
        double freq = 0;       // of the oscillator
        Complex peak, between; // the matched filter at the symbol, and half a symbol earlier
        Complex windowed;      // the symbol through a window that leaves its neighbours out
        Complex whitened;      // the peak for the coherent detector, with white noise
        Complex isolated;      // the peak for the differential detector, without its neighbours
        PhaseChange change;
        bool is_onset = false;     // the level has just risen
        float chance_of_one = NAN; // until the search has gone far enough beyond it
    };

    // A change of phase, half way through.
    struct Transition {
        Complex error;  // from the midpoint of the two symbols
        Complex change; // from one to the other
        float noise;
    };

    void take(const History& history, Position position);
    void search();
    Complex whiten() const;
    Complex isolate() const;
    Complex equalise(std::int64_t symbol) const;
    bool suits_differential(const Observation& now, float noise);
    float expected_noise() const;
    void steer(bool is_differential);

    void decide(std::vector<Symbol>& confirmed);
    float surrounding_power() const;
    void note_level(Complex step, float power);
    float evidence_for(Complex step, bool bit, float power);
    float confidence_in(bool bit, int byte);
    float proof_for(Complex step, float evidence, float power);
    void add_to_score(float evidence);

    float mean_power(std::int64_t first, std::int64_t end) const;
    Transition coherent_transition(Complex step) const;
    Transition differential_transition() const;
    void correct_clock(std::int64_t symbol, const Transition& transition);

    Observation& at(std::int64_t symbol) { return d_ring[symbol & (d_ring.size() - 1)]; }
    const Observation& at(std::int64_t symbol) const
    {
        return d_ring[symbol & (d_ring.size() - 1)];
    }

    const Language& d_language;
    bool d_quadrature;
    int d_delay; // symbols from a sample to its decision

    float d_amplitude;
    InverseAgc d_inverse_agc;
    Oscillator d_oscillator;
    Clock d_clock;
    std::array<Observation, 64> d_ring;
    std::int64_t d_taken = 0, d_searched = 0, d_decided = 0, d_since_onset = 0;

    Limiter d_limiter;
    DifferentialDetector d_differential;
    Selector d_search_selector;
    Search d_search;
    float d_gain_power = 0, d_error_power = 0; // of the best survivor

    Fading d_fading;
    Selector d_decision_selector;
    Language::Reader d_reader;
    Meter d_meter;
    Impostors d_impostors;
    Squelch d_squelch;
    float d_confidence = 1; // in the bits of the character so far
    float d_run = 0, d_score = 0;
};

} // namespace gr::modemkit::psk31
