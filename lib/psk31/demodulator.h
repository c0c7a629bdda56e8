// One PSK31 signal near 0 Hz: finds each over, and decodes it from its first character.
#pragma once

#include "psk31/lock.h"
#include "psk31/meter.h"

#include <optional>

namespace gr::modemkit::psk31
{

// See psk31.pyi.
struct Report {
    enum : int { tick = -1, lost = -2 };

    int byte; // or one of the above
    Position position;
    double freq, power, snr, imd, fit;
    bool mirrored;
};

struct Output {
    std::vector<Report> reports;
    std::vector<Symbol> symbols;
};

class Demodulator
{
public:
    Demodulator(const Language& language, bool quadrature);

    void process(const Complex* samples, std::size_t count, Output& output);
    void flush(Output& output);

private:
    void follow(Output& output);
    void pass_on(const Symbol& symbol, Output& output);
    void report(int byte, Output& output) const;
    void drop_lock(Output& output);
    void acquire();
    float trial(const Tuning& tuning, Position first) const;

    const Language& d_language;
    bool d_quadrature;
    History d_history;
    std::optional<Lock> d_lock;
    std::optional<Tuning> d_last_heard;
    std::vector<Symbol> d_confirmed;
    Position d_passed = 0;    // the last symbol that was passed on
    Position d_locked_at = 0; // the end of the input then
    Meter d_meter;
    float d_fit = 0;
    int d_since_tick = 0;
    bool d_in_sync = false, d_mirrored = false;
};

} // namespace gr::modemkit::psk31
