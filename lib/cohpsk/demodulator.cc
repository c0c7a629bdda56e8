#include "cohpsk/demodulator.h"

namespace gr::modemkit::cohpsk
{

class Demodulator::Receiver
{
};

Demodulator::Demodulator(bool) {}
Demodulator::~Demodulator() = default;
std::size_t Demodulator::push(const std::complex<float>*, std::size_t count)
{
    return count;
}
bool Demodulator::pop(Frame&)
{
    return false;
}
void Demodulator::flush() {}
bool Demodulator::in_sync() const
{
    return false;
}

} // namespace gr::modemkit::cohpsk
