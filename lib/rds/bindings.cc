// The Python module gnuradio.modemkit.kernels.rds; rds.pyi describes it.
#include "rds/deframer.h"
#include "rds/demodulator.h"

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <mutex>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::rds;

namespace
{

template <typename T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

// A kernel that takes floats and gives records, with whole arrays on both sides.
template <typename Kernel, typename Record>
class Streaming
{
public:
    template <typename... Arguments>
    explicit Streaming(Arguments... arguments) : d_kernel(arguments...)
    {
    }

    Array<Record> process(const Array<float>& input)
    {
        if (input.ndim() != 1)
            throw py::value_error("the input must be a one-dimensional array");
        const float* data = input.data();
        const std::size_t count = input.size();
        return collect([&](auto& records) { d_kernel.process(data, count, records); });
    }

    Array<Record> flush()
    {
        return collect([&](auto& records) { d_kernel.flush(records); });
    }

    template <typename Action>
    auto locked(Action action)
    {
        const std::lock_guard guard(d_mutex);
        return action(d_kernel);
    }

private:
    template <typename Work>
    Array<Record> collect(Work work)
    {
        std::vector<Record> records;
        {
            const py::gil_scoped_release unlocked;
            locked([&](Kernel&) { work(records); });
        }
        return Array<Record>(records.size(), records.data());
    }

    Kernel d_kernel;
    std::mutex d_mutex; // without the GIL, nothing else keeps two threads apart
};

using ArrayDemodulator = Streaming<Demodulator, Symbol>;
using ArrayDeframer = Streaming<Deframer, Group>;

std::array<std::uint32_t, group_blocks> encode_group(Word pi, Word second, Word third, Word fourth)
{
    return {encode(pi, a), encode(second, b), encode(third, second & version_b ? c_prime : c),
            encode(fourth, d)};
}

} // namespace

PYBIND11_MODULE(rds, module)
{
    module.doc() = "The RDS demodulator and block code.";
    PYBIND11_NUMPY_DTYPE(Symbol, time, point, soft, snr);
    PYBIND11_NUMPY_DTYPE(Group, start, words, confidences);

    py::class_<ArrayDemodulator>(module, "Demodulator")
        .def(py::init<double>(), "sample_rate"_a)
        .def("process", &ArrayDemodulator::process, "multiplex"_a)
        .def("flush", &ArrayDemodulator::flush);

    py::class_<ArrayDeframer>(module, "Deframer")
        .def(py::init())
        .def("process", &ArrayDeframer::process, "soft"_a)
        .def("flush", &ArrayDeframer::flush)
        .def("forget_station",
             [](ArrayDeframer& self) { self.locked(std::mem_fn(&Deframer::forget_station)); })
        .def_property_readonly("in_sync", [](ArrayDeframer& self) {
            return self.locked(std::mem_fn(&Deframer::in_sync));
        });

    module.def("encode_group", encode_group, "a"_a, "b"_a, "c"_a, "d"_a);
}
