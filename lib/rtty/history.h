// The latest input, so that a signal can be read from its start once it has been recognised.
#pragma once

#include "rtty/waveform.h"

#include <vector>

namespace gr::modemkit::rtty
{

class History
{
public:
    static constexpr double seconds = 20;

    explicit History(int rate) : d_rate(rate), d_samples(std::size_t(seconds * rate)) {}

    int rate() const { return d_rate; }
    std::int64_t end() const { return d_end; }
    double now() const { return double(d_end) / d_rate; }

    void push(Complex sample)
    {
        d_samples[d_next] = sample;
        d_next = d_next + 1 == d_samples.size() ? 0 : d_next + 1;
        ++d_end;
    }

    // There is silence before the first sample.
    void read(std::int64_t first, int count, Complex* out) const
    {
        const std::int64_t size = d_samples.size();
        for (std::int64_t place = (first % size + size) % size; count > 0; --count) {
            *out++ = first++ < 0 ? 0 : d_samples[place];
            place = place + 1 == size ? 0 : place + 1;
        }
    }

private:
    int d_rate;
    std::vector<Complex> d_samples;
    std::size_t d_next = 0;
    std::int64_t d_end = 0;
};

} // namespace gr::modemkit::rtty
