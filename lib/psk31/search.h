// Finds the likeliest sequence of bits, by the signal and by the language together: the
// M-algorithm, with per-survivor processing.
//
// Each surviving sequence has its own estimate of the path, so there is no carrier loop to slip
// in a fade. QPSK's convolutional code is decoded by the same search.
#pragma once

#include "psk31/differential.h"
#include "psk31/fading.h"
#include "psk31/language.h"

namespace gr::modemkit::psk31
{

class Search
{
public:
    static constexpr int most_survivors = 128;
    static constexpr int merge_bits = 16; // sequences that agree in so many have the same future
    static constexpr int soft_age = merge_bits - 1; // the last at which no rival has been merged

    struct Survivor {
        Path path;
        std::uint64_t bits = 0;     // the newest is lowest
        std::uint64_t mirrored = 0; // QPSK's sense at each of them
        Language::Reader reader;
        float cost = 0; // nats, above the best
    };

    Search(const Language& language, bool quadrature, int width);

    // The branch metric is the error of each survivor's prediction of `sample` or, if there is
    // one, that of `change`. Their estimates of the path follow `sample` either way.
    void extend(Complex sample, float noise, const PhaseChange* change, const TrackerGains& gains);

    // Drops the survivors that differ from the best `age` symbols ago.
    void commit(int age);

    // The posterior probability of a 1, `soft_age` symbols ago.
    float chance_of_one() const;

    const Survivor& best() const { return d_survivors.front(); }

    // How far the best survivor's gain turned at the last symbol: radians times its power.
    float turn() const { return d_turn; }

    // The power of its error then.
    float error() const { return d_error; }

private:
    struct Branch {
        float cost;
        std::uint8_t parent;
        bool bit, mirrored;
    };
    using Branches = std::array<Branch, 3 * most_survivors>;

    int branch_out(Complex sample, float noise, const PhaseChange* change);
    int select(int count);

    const Language& d_language;
    bool d_quadrature;
    int d_width;
    float d_beam;
    std::vector<Survivor> d_survivors, d_parents;
    Branches d_branches{};
    float d_turn = 0, d_error = 0;
};

} // namespace gr::modemkit::psk31
