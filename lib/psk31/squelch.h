// Lets through the symbols of one over, with no level to set.
//
// It is Page's sequential test. A symbol that noise explains better than PSK31 does raises the
// CUSUM statistic, and is held until later ones bring that back to zero. A fade is in doubt for a
// while and then confirmed; the noise on either side of an over never is.
#pragma once

#include "psk31/waveform.h"

#include <algorithm>
#include <vector>

namespace gr::modemkit::psk31
{

struct Symbol {
    Position position;
    double freq;
    Complex step;     // as received, near 1, j, -1 or -j
    float evidence;   // nats for PSK31 against noise
    float proof;      // likewise against other signals
    float confidence; // the chance that `byte` is right
    int byte;         // that it completes, or -1
    bool bit;
    int zeros = 0; // in a row before it
};

class Squelch
{
public:
    // Appends to `confirmed` whatever this symbol confirms, which is nothing if it is `suspect`.
    void hear(Symbol symbol, bool suspect, std::vector<Symbol>& confirmed);

    // The level has just risen, so what little came before was the noise before an over.
    void hear_onset();

    // The level has just fallen. That is more often the end of an over than an AGC.
    void hear_fall() { d_cusum = std::max(d_cusum, threshold / 2); }

    bool has_opened() const { return d_has_opened; }
    bool has_closed() const { return d_has_closed; }
    bool in_doubt() const { return !d_has_opened || d_cusum > threshold / 4 || d_held.size() > 32; }

    // Whether the latest symbols look like a signal, confirmed or not.
    bool is_promising() const { return d_has_opened || d_cusum < threshold * 3 / 4; }

    bool hears_carrier() const { return d_ones > 8; }

private:
    static constexpr float threshold = 24; // nats

    void drop_broken_characters();

    std::vector<Symbol> d_held;
    float d_cusum = threshold;
    int d_zeros = 0, d_ones = 0; // in a row
    int d_word = 0;              // bits since the last gap between characters
    bool d_has_opened = false, d_has_closed = false;
};

} // namespace gr::modemkit::psk31
