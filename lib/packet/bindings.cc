// The Python module gnuradio.modemkit.kernels.packet; packet.pyi describes it.
#include "common/bindings.h"
#include "packet/demodulator.h"
#include "packet/discriminator.h"

#include <pybind11/complex.h>
#include <pybind11/stl.h>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::bindings;
using namespace gr::modemkit::packet;

namespace
{

template <typename Output, typename Kernel, typename Sample>
Output run(Guarded<Kernel>& self, const Array<Sample>& samples)
{
    const Input<Sample> input(samples);
    Output output;
    self.run([&](Kernel& kernel) { kernel.process(input.data, input.count, output); });
    return output;
}

py::tuple demodulate(Guarded<Demodulator>& self, const Array<float>& audio)
{
    const auto [frames, readings] = run<Findings>(self, audio);
    return py::make_tuple(frames, to_array(readings));
}

std::int64_t count_failed_checksums(Guarded<Demodulator>& self)
{
    std::int64_t count = 0;
    self.run([&](Demodulator& kernel) { count = kernel.failed_checksums(); });
    return count;
}

Array<float> discriminate(Guarded<Discriminator>& self, const Array<std::complex<float>>& samples)
{
    return to_array(run<std::vector<float>>(self, samples));
}

} // namespace

PYBIND11_MODULE(packet, module)
{
    module.doc() = "The demodulators of 1200 baud packet radio.";
    PYBIND11_NUMPY_DTYPE(Reading, time, bit_end, snr, mean, is_locked, flags, changes);

    py::class_<CoherentLane>(module, "CoherentLane")
        .def(py::init<std::vector<float>, std::array<float, 2>, float, float, float, float, float,
                      bool>(),
             "taps"_a, "tones_hz"_a, "limit"_a, "forgetting_factor"_a, "slip_cost"_a,
             "level_gain"_a, "frequency_gain"_a, "repairs"_a)
        .attr("TAPS") = FrontEnd::taps;

    py::class_<NoncoherentLane>(module, "NoncoherentLane")
        .def(py::init<decltype(NoncoherentLane::taps), bool, float>(), "taps"_a, "limits"_a,
             "clock_gain"_a)
        .attr("TAPS") = NoncoherentDetector::taps;

    py::class_<Frame>(module, "Frame")
        .def_readonly("time", &Frame::time)
        .def_readonly("snr", &Frame::snr)
        .def_readonly("mean", &Frame::mean)
        .def_readonly("repairs", &Frame::repairs)
        .def_property_readonly("data", [](const Frame& frame) {
            return py::bytes(reinterpret_cast<const char*>(frame.data.data()), frame.data.size());
        });

    py::class_<Guarded<Demodulator>>(module, "Demodulator")
        .def(py::init<const CoherentLanes&, const NoncoherentLanes&>(), "coherent"_a,
             "noncoherent"_a)
        .def("process", demodulate, "audio"_a)
        .def_property_readonly("failed_checksums", count_failed_checksums);

    py::class_<Guarded<Discriminator>>(module, "Discriminator")
        .def(py::init<>())
        .def("process", discriminate, "samples"_a)
        .attr("DELAY") = Discriminator::delay;

    module.def(
        "checksum",
        [](std::string_view frame) {
            return checksum(reinterpret_cast<const std::uint8_t*>(frame.data()), frame.size());
        },
        "frame"_a);
}
