// From a multiplex to soft channel symbols, at 1187.5 a second whether or not there is a signal.
#pragma once

#include "rds/carrier.h"
#include "rds/front_end.h"
#include "rds/timing.h"
#include "rds/weigher.h"

#include <vector>

namespace gr::modemkit::rds
{

class Demodulator
{
public:
    static constexpr double lowest_rate = 120e3, highest_rate = 100e6; // Hz

    explicit Demodulator(double sample_rate);

    void process(const float* multiplex, std::size_t count, std::vector<Symbol>& symbols);

    // The input has ended: gives the symbols that were waiting for hindsight.
    void flush(std::vector<Symbol>& symbols);

private:
    void take(const Segment& segment, std::vector<Symbol>& symbols);
    void read_bits(const Segment& segment, std::vector<Symbol>& symbols);

    const double d_sample_rate;
    FrontEnd d_front_end;
    Carrier d_carrier;
    Timing d_timing;
    Weigher d_weigher;

    std::vector<Complex> d_baseband;
    long long d_samples_taken = 0;
    long long d_segments_read = 0;
    float d_next_bit = 0; // samples into the next segment
};

} // namespace gr::modemkit::rds
