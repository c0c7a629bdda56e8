// The Python module gnuradio.modemkit.kernels.dsp; dsp.pyi describes it.
#include "common/bindings.h"
#include "dsp/downconverter.h"

#include <pybind11/stl.h>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::bindings;
using namespace gr::modemkit::dsp;

namespace
{

using Kernel = Guarded<Downconverter>;

Array<Complex> process(Kernel& self, const Array<Complex>& samples)
{
    const Input<Complex> input(samples);
    return to_array(self.run_briefly(
        [&](Downconverter& kernel) { return kernel.process(input.data, input.count); }));
}

void retune(Kernel& self, double frequency)
{
    self.run_briefly([&](Downconverter& kernel) { kernel.retune(frequency); });
}

} // namespace

PYBIND11_MODULE(dsp, module)
{
    module.doc() = "Filters that several modems share.";

    py::class_<Kernel>(module, "Downconverter")
        .def(py::init<const std::vector<float>&, std::size_t, double>(), "taps"_a, "factor"_a,
             "frequency"_a)
        .def("process", process, "samples"_a)
        .def("retune", retune, "frequency"_a);
}
