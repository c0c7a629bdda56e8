// One PSK31 signal near 0 Hz: finds each over, and decodes it from its first character.
#pragma once

#include "psk31/lock.h"
#include "psk31/meter.h"
#include "psk31/text_gate.h"

#include <optional>

namespace gr::modemkit::psk31
{

class Demodulator
{
public:
    Demodulator(const Language& language, bool quadrature);

    void process(const Complex* samples, std::size_t count, Output& output);
    void flush(Output& output);

private:
    struct Trial {
        float score;
        bool has_opened;
    };

    void follow(Output& output);
    void pass_on(const Symbol& symbol, Output& output);
    Report report(int byte, float confidence = 1) const;
    void drop_lock(Output& output);
    void acquire();
    Trial trial(const SyncEstimate& estimate, Position first) const;

    const Language& d_language;
    bool d_quadrature;
    History d_history;
    std::optional<Lock> d_lock;
    std::optional<SyncEstimate> d_last_heard;
    std::vector<Symbol> d_confirmed;
    Position d_passed = 0;    // the last symbol that was passed on
    Position d_locked_at = 0; // the end of the input then
    Meter d_meter;
    TextGate d_gate;
    float d_fit = 0;
    int d_since_tick = 0;
    bool d_in_sync = false, d_mirrored = false;
};

} // namespace gr::modemkit::psk31
