// The Python module gnuradio.modemkit.kernels.wfm; wfm.pyi describes it.
#include "common/bindings.h"
#include "wfm/equaliser.h"

#include <functional>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::bindings;
using namespace gr::modemkit::wfm;

namespace
{

using Kernel = Guarded<Equaliser>;

Array<Complex> process(Kernel& self, const Array<Complex>& samples)
{
    const Input<Complex> input(samples);
    std::vector<Complex> output;
    output.reserve(input.count + block_size);
    self.run([&](Equaliser& kernel) { kernel.process(input.data, input.count, output); });
    return to_array(output);
}

Array<Complex> flush(Kernel& self)
{
    std::vector<Complex> output;
    self.run([&](Equaliser& kernel) { kernel.flush(output); });
    return to_array(output);
}

template <auto method>
auto briefly(Kernel& self)
{
    return self.run_briefly(std::mem_fn(method));
}

} // namespace

PYBIND11_MODULE(wfm, module)
{
    module.doc() = "The blind equaliser for broadcast FM.";
    module.attr("SAMPLE_RATE") = int(sample_rate);

    py::class_<Kernel>(module, "Equaliser")
        .def(py::init())
        .def("process", process, "samples"_a)
        .def("flush", flush)
        .def("restart", briefly<&Equaliser::restart>)
        .def_property_readonly("is_adapting", briefly<&Equaliser::is_adapting>)
        .def_property_readonly("is_engaged", briefly<&Equaliser::is_engaged>);
}
