// Lets the evidence choose between the coherent detector and the differential one: the forward
// algorithm of a hidden Markov model whose two states are the detectors.
#pragma once

#include <cmath>

namespace gr::modemkit::psk31
{

class Selector
{
public:
    // Takes each detector's log-likelihood ratio for a symbol, and returns that of the mixture.
    float weigh(float coherent, float differential)
    {
        const float prior = d_differential * (1 - chance_of_return) + chance_of_fault;
        const float share = prior * std::exp(differential);
        const float total = share + (1 - prior) * std::exp(coherent);
        d_differential = share / total;
        return std::log(total);
    }

    // For a symbol of which the differential detector can make nothing.
    void fall_back() { d_differential = 0; }

    bool prefers_differential() const { return d_differential > 0.5f; }

private:
    static constexpr float chance_of_fault = 3e-5f, chance_of_return = 0.02f; // at each symbol

    float d_differential = 0; // the posterior probability
};

} // namespace gr::modemkit::psk31
