// Follows one over, from a tuning that acquisition proposed, and decides its symbols.
#pragma once

#include "psk31/clock.h"
#include "psk31/history.h"
#include "psk31/impostors.h"
#include "psk31/meter.h"
#include "psk31/search.h"
#include "psk31/squelch.h"

namespace gr::modemkit::psk31
{

class Lock
{
public:
    // Decodes from `first` on, with `width` survivors.
    Lock(const Language& language, bool quadrature, int width, const Tuning& tuning,
         Position first);

    // Both append to `confirmed`. After flush(), which decides all that is pending, it is spent.
    void catch_up(const History& history, std::vector<Symbol>& confirmed);
    void flush(std::vector<Symbol>& confirmed);

    const Squelch& squelch() const { return d_squelch; }
    Tuning tuning() const { return {d_freq, d_clock.instant(d_taken - d_decided), d_amplitude}; }
    bool mirrored() const { return d_search.best().mirrored & 1; }

private:
    struct Look {
        Position position = 0;
        Complex peak, before; // the matched filter at the symbol, and half a symbol earlier
        Complex sample;       // the peak, with the noise whitened
    };

    void take(const History& history, Position position);
    Complex limit(Complex sample);
    float expected_noise() const;
    void search(Complex sample);
    void decide(std::vector<Symbol>& confirmed);
    float surrounding_power();
    void check_transition(const Look& look, Complex change, float power);

    Look& look_at(std::int64_t symbol) { return d_looks[symbol & (d_looks.size() - 1)]; }

    const Language& d_language;
    bool d_quadrature;
    int d_delay; // symbols from a sample to its decision

    float d_amplitude;
    double d_proposed_freq, d_freq, d_drift = 0, d_phase = 0;
    Clock d_clock;
    std::array<Look, 64> d_looks;
    std::int64_t d_taken = 0, d_searched = 0, d_decided = 0;

    float d_level = 0;                         // the samples' mean power
    int d_limited = 0;                         // samples in a row
    float d_gain_power = 0, d_error_power = 0; // of the best survivor

    Search d_search;
    Fading d_fading;
    Language::Reader d_reader;
    Meter d_meter;
    Impostors d_impostors;
    Squelch d_squelch;
};

} // namespace gr::modemkit::psk31
