// The Python module gnuradio.modemkit.kernels.rtty; rtty.pyi describes it.
#include "common/bindings.h"
#include "rtty/receiver.h"

#include <pybind11/stl.h>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::bindings;
using namespace gr::modemkit::rtty;

namespace
{

using GuardedReceiver = Guarded<Receiver>;
using Characters = std::vector<SoftCharacter>;

std::unique_ptr<GuardedReceiver> make_receiver(int rate, double lowest_hz, double highest_hz)
{
    require(rate == Finder::high_rate || rate == Finder::low_rate, "the rate must be 8000 or 1000");
    require(-rate / 2 <= lowest_hz && lowest_hz < highest_hz && highest_hz <= rate / 2,
            "the band must lie within the rate");
    return std::make_unique<GuardedReceiver>(rate, lowest_hz, highest_hz);
}

Characters process(GuardedReceiver& self, const Array<Complex>& samples)
{
    const Input<Complex> input(samples);
    Characters out;
    self.run([&](Receiver& receiver) { receiver.process(input.data, input.count, out); });
    return out;
}

Characters flush(GuardedReceiver& self)
{
    Characters out;
    self.run([&](Receiver& receiver) { receiver.flush(out); });
    return out;
}

} // namespace

PYBIND11_MODULE(rtty, module)
{
    module.doc() = "The RTTY receiver.";

    py::class_<Readings>(module, "Readings")
        .def_readonly("hz", &Readings::hz)
        .def_readonly("baud", &Readings::baud)
        .def_readonly("stop_bits", &Readings::stop_bits)
        .def_readonly("snr_hz", &Readings::snr_hz)
        .def_readonly("coherence", &Readings::coherence);

    py::class_<SoftCharacter>(module, "SoftCharacter")
        .def_readonly("time", &SoftCharacter::time)
        .def_readonly("follows_gap", &SoftCharacter::follows_gap)
        .def_readonly("evidence", &SoftCharacter::evidence)
        .def_readonly("readings", &SoftCharacter::readings)
        .def_property_readonly("likelihoods", [](const SoftCharacter& self) {
            return Array<float>(codes, self.likelihoods.data());
        });

    py::class_<GuardedReceiver>(module, "Receiver")
        .def(py::init(&make_receiver), "rate"_a, "lowest_hz"_a, "highest_hz"_a)
        .def("process", &process, "samples"_a)
        .def("flush", &flush)
        .def(
            "tune",
            [](GuardedReceiver& self, std::optional<double> hz) {
                self.run_briefly([&](Receiver& receiver) { receiver.tune(hz); });
            },
            "hz"_a)
        .def("readings",
             [](GuardedReceiver& self) {
                 return self.run_briefly([](Receiver& receiver) { return receiver.readings(); });
             })
        .def("decided_until", [](GuardedReceiver& self) {
            return self.run_briefly([](Receiver& receiver) { return receiver.decided_until(); });
        });
}
