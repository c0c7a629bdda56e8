#include <pybind11/pybind11.h>

PYBIND11_MODULE(cohpsk, module)
{
    module.doc() = "The cohpsk demodulator.";
}
