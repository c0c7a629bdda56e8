// Lets through the symbols of one over, with no level to set.
//
// It is a sequential test. A symbol that noise explains better than PSK31 does runs up a debt,
// and is held until later ones pay that off. A fade is in doubt for a while and then confirmed;
// the noise on either side of an over never is.
#pragma once

#include "psk31/waveform.h"

#include <vector>

namespace gr::modemkit::psk31
{

struct Symbol {
    Position position;
    Complex step;   // as received, near 1, j, -1 or -j
    float evidence; // nats for PSK31 against noise
    int byte;       // that it completes, or -1
    bool bit;
    int zeros = 0; // in a row before it
};

class Squelch
{
public:
    // Appends to `confirmed` whatever this symbol confirms, which is nothing if it is `suspect`.
    void hear(Symbol symbol, bool suspect, std::vector<Symbol>& confirmed);

    bool has_opened() const { return d_has_opened; }
    bool has_closed() const { return d_has_closed; }
    bool in_doubt() const { return !d_has_opened || d_debt > most_debt / 4 || d_held.size() > 32; }

    // Whether the latest symbols look like a signal, confirmed or not.
    bool is_promising() const { return d_has_opened || d_debt < most_debt * 3 / 4; }

private:
    static constexpr float most_debt = 24; // nats

    void drop_broken_characters();

    std::vector<Symbol> d_held;
    float d_debt = most_debt;
    int d_zeros = 0, d_ones = 0; // in a row
    int d_word = 0;              // bits since the last gap between characters
    bool d_has_opened = false, d_has_closed = false;
};

} // namespace gr::modemkit::psk31
