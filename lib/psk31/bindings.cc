// The Python module gnuradio.modemkit.kernels.psk31; psk31.pyi describes it.
#include "common/bindings.h"
#include "psk31/demodulator.h"

#include <algorithm>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::bindings;
using namespace gr::modemkit::psk31;

namespace
{

Language make_language(const Array<std::uint16_t>& codes, const Array<std::uint8_t>& contexts,
                       const Array<float>& odds)
{
    constexpr int bytes = Language::bytes;
    if (codes.size() != bytes || contexts.size() != bytes || odds.ndim() != 3 ||
        odds.shape(0) != Language::styles || odds.shape(2) != bytes ||
        *std::max_element(contexts.data(), contexts.data() + bytes) >= odds.shape(1) ||
        *std::min_element(codes.data(), codes.data() + bytes) == 0)
        throw py::value_error("a language needs a code, a context and odds for each byte");
    return {codes.data(), contexts.data(), odds.data(), int(odds.shape(1))};
}

// The demodulator, taking arrays and giving lists.
class ArrayDemodulator
{
public:
    ArrayDemodulator(const Language& language, bool quadrature) : d_kernel(language, quadrature) {}

    py::list process(const Array<Complex>& samples)
    {
        const Input<Complex> input(samples);
        return collect([&](Demodulator& kernel, Output& output) {
            kernel.process(input.data, input.count, output);
        });
    }

    py::list flush()
    {
        return collect([](Demodulator& kernel, Output& output) { kernel.flush(output); });
    }

    py::tuple symbols() const
    {
        Array<Complex> steps(d_symbols.size());
        Array<std::uint8_t> bits(d_symbols.size());
        for (std::size_t i = 0; i < d_symbols.size(); ++i) {
            steps.mutable_data()[i] = d_symbols[i].step;
            bits.mutable_data()[i] = d_symbols[i].bit;
        }
        return py::make_tuple(steps, bits);
    }

private:
    template <typename Work>
    py::list collect(Work work)
    {
        Output output;
        d_kernel.run([&](Demodulator& kernel) { work(kernel, output); });
        d_symbols = std::move(output.symbols);
        py::list reports;
        for (const Report& r : output.reports)
            reports.append(py::make_tuple(r.byte, r.position, r.freq, r.power, r.snr, r.imd, r.fit,
                                          r.mirrored, r.confidence));
        return reports;
    }

    Guarded<Demodulator> d_kernel;
    std::vector<Symbol> d_symbols;
};

} // namespace

PYBIND11_MODULE(psk31, module)
{
    module.doc() = "The PSK31 demodulator.";
    module.attr("TICK") = int(Report::tick);
    module.attr("LOST") = int(Report::lost);

    py::class_<Language>(module, "Language")
        .def(py::init(&make_language), "codes"_a, "contexts"_a, "odds"_a);

    py::class_<ArrayDemodulator>(module, "Demodulator")
        .def(py::init<const Language&, bool>(), "language"_a, "quadrature"_a,
             py::keep_alive<1, 2>())
        .def("process", &ArrayDemodulator::process, "samples"_a)
        .def("flush", &ArrayDemodulator::flush)
        .def("symbols", &ArrayDemodulator::symbols);
}
