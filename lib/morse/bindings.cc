// The Python module gnuradio.modemkit.kernels.morse; morse.pyi describes it.
#include "common/bindings.h"
#include "morse/decoder.h"
#include "morse/passband.h"

#include <pybind11/stl.h>

#include <functional>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::bindings;
using namespace gr::modemkit::morse;

namespace
{

using Kinds = std::vector<std::tuple<float, Array<float>, Array<std::uint16_t>>>;

std::shared_ptr<Language> make_language(const Kinds& kinds, const std::vector<int>& signs)
{
    const auto cells = [](const auto& array) {
        return std::vector(array.data(), array.data() + array.size());
    };
    std::vector<Speller> spellers;
    for (const auto& [share, odds, next_states] : kinds)
        spellers.push_back({share, cells(odds), cells(next_states)});
    const int columns = std::get<1>(kinds.at(0)).shape(1);
    return std::make_shared<Language>(std::move(spellers), columns - 1, signs);
}

std::unique_ptr<Guarded<Decoder>> make_decoder(const Table& table,
                                               std::shared_ptr<Language> language, float reach_hz,
                                               float slowest_wpm, float fastest_wpm,
                                               bool is_in_crowd)
{
    return std::make_unique<Guarded<Decoder>>(table, std::move(language), reach_hz, slowest_wpm,
                                              fastest_wpm, is_in_crowd ? in_crowd : alone);
}

std::vector<Report> process(Guarded<Decoder>& self, const Array<Complex>& samples)
{
    const Input<Complex> input(samples);
    return self.run([&](Decoder& kernel) { return kernel.process(input.data, input.count); });
}

Array<float> spectra(const Array<Complex>& pieces, int first_bin, int bins)
{
    require(pieces.ndim() == 2 && pieces.shape(1) == passband_size && bins >= 0,
            "each piece must be a row of SPECTRUM_SIZE samples");
    const int count = pieces.shape(0);
    return Array<float>({count, bins},
                        amplitude_spectra(pieces.data(), count, first_bin, bins).data());
}

} // namespace

PYBIND11_MODULE(morse, module)
{
    module.doc() = "The Morse decoder.";
    module.attr("SAMPLE_RATE") = sample_rate;
    module.attr("OWN_HZ") = own_hz;
    module.attr("RETUNING_STEP_HZ") = Decoder::retuning_step_hz;
    module.attr("SPECTRUM_SIZE") = passband_size;
    module.def("amplitude_spectra", spectra, "pieces"_a, "first_bin"_a, "bins"_a);

    py::class_<Report>(module, "Report")
        .def_readonly("in_sync", &Report::in_sync)
        .def_readonly("start", &Report::start)
        .def_readonly("end", &Report::end)
        .def_readonly("hz", &Report::hz)
        .def_readonly("wpm", &Report::wpm)
        .def_readonly("snr_db", &Report::snr_db)
        .def_readonly("symbol", &Report::symbol)
        .def_readonly("starts_word", &Report::starts_word)
        .def_readonly("confidence", &Report::confidence)
        .def_readonly("code", &Report::code);

    py::class_<Language, std::shared_ptr<Language>>(module, "Language")
        .def(py::init(&make_language), "kinds"_a, "signs"_a);

    py::class_<Guarded<Decoder>>(module, "Decoder")
        .def(py::init(&make_decoder), "table"_a, py::arg("language").none(false), "reach_hz"_a,
             "slowest_wpm"_a, "fastest_wpm"_a, "in_crowd"_a = false)
        .def("process", process, "samples"_a)
        .def(
            "retune",
            [](Guarded<Decoder>& self, int steps) {
                self.run([&](Decoder& kernel) { kernel.retune(steps); });
            },
            "steps"_a)
        .def_property_readonly("samples_wanted",
                               [](Guarded<Decoder>& self) {
                                   return self.run_briefly(std::mem_fn(&Decoder::samples_wanted));
                               })
        .def("finish",
             [](Guarded<Decoder>& self) { return self.run(std::mem_fn(&Decoder::finish)); })
        .def("reset",
             [](Guarded<Decoder>& self) { return self.run(std::mem_fn(&Decoder::reset)); });
}
