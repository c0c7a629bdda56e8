// The last few seconds of signal, kept so that an over can be read from its start once it is found.
#pragma once

#include <array>
#include <complex>
#include <cstdint>

namespace gr::modemkit::cohpsk
{

using Position = std::int64_t; // baseband samples since the first; before it there is silence

class Baseband
{
public:
    static constexpr int capacity = 8192; // 3.4 s
    static constexpr int longest_read = 512;

    Position end() const { return d_end; }

    void append(std::complex<float> sample)
    {
        // The start of the ring is repeated after its end, so that no read has to wrap.
        for (int i = index(d_end++); i < capacity + longest_read; i += capacity) {
            d_re[i] = sample.real();
            d_im[i] = sample.imag();
        }
    }

    const float* re(Position start) const { return &d_re[index(start)]; }
    const float* im(Position start) const { return &d_im[index(start)]; }

private:
    static int index(Position position) { return std::uint64_t(position) % capacity; }

    std::array<float, capacity + longest_read> d_re{}, d_im{};
    Position d_end = 0;
};

} // namespace gr::modemkit::cohpsk
