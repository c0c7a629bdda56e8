// The cohpsk (FreeDV 700C) demodulator: samples in, frames of soft bits out.
#pragma once

#include "cohpsk/frame.h"

#include <complex>
#include <cstddef>
#include <memory>

namespace gr::modemkit::cohpsk
{

// Takes complex samples at 8 kHz and any level, with the signal at its audio frequencies. Real
// audio needs only a zero imaginary part. The frames do not depend on how the input is cut up.
class Demodulator
{
public:
    explicit Demodulator(bool diversity = true);
    ~Demodulator();

    // Takes samples until frames are waiting or the samples run out; returns how many it took.
    std::size_t push(const std::complex<float>* samples, std::size_t count);

    // False when no frame is waiting.
    bool pop(Frame& frame);

    // The input has ended: releases what can still be decoded, and drops sync.
    void flush();

    // True from when the first frame of an over is waiting until the lock is dropped.
    bool in_sync() const;

private:
    class Receiver;
    std::unique_ptr<Receiver> d_receiver;
};

} // namespace gr::modemkit::cohpsk
