// Holds back an over until its text has shown itself to be PSK31.
//
// The squelch only knows that there is something other than noise. Here a second CUSUM statistic
// adds up the proof that each symbol gives against other signals. Idling needs no proof to show as
// sync, since it prints nothing.
#pragma once

#include "psk31/squelch.h"

#include <vector>

namespace gr::modemkit::psk31
{

// See psk31.pyi.
struct Report {
    enum : int { tick = -1, lost = -2 };

    int byte; // or one of the above
    Position position;
    double freq, power, snr, imd, fit;
    bool mirrored;
    float confidence;
};

struct Output {
    std::vector<Report> reports;
    std::vector<Symbol> symbols;
};

class TextGate
{
public:
    void hold(const Report& report) { d_held.reports.push_back(report); }

    // Both append to `output`. The first is called for each symbol, after its reports are held.
    void hear(const Symbol& symbol, Output& output);
    void end_over(const Report& last, Output& output);

private:
    void withdraw_sync(Report last, Output& output);

    Output d_held;
    float d_cusum = 0;
    Position d_heard_at = 0;
    bool d_shows_sync = false, d_has_text = false; // in this over
};

} // namespace gr::modemkit::psk31
