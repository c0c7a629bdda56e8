// The Python module gnuradio.modemkit.kernels.cohpsk; cohpsk.pyi describes it.
#include "common/bindings.h"
#include "cohpsk/decision.h"
#include "cohpsk/demodulator.h"
#include "cohpsk/matched_filter.h"
#include "cohpsk/search.h"
#include "cohpsk/smoother.h"
#include "cohpsk/source_decoder.h"

#include <pybind11/stl.h>

#include <functional>
#include <vector>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::modemkit::bindings;
using namespace gr::modemkit::cohpsk;

namespace
{

using Complex = std::complex<float>;

using GuardedDemodulator = Guarded<Demodulator>;

void drain(Demodulator& kernel, std::vector<Frame>& frames)
{
    for (Frame frame; kernel.pop(frame);)
        frames.push_back(frame);
}

Array<Frame> process(GuardedDemodulator& self, const Array<Complex>& samples)
{
    const Input<Complex> input(samples);
    std::vector<Frame> frames;
    self.run([&](Demodulator& kernel) {
        for (std::size_t taken = 0; taken < input.count; drain(kernel, frames))
            taken += kernel.push(input.data + taken, input.count - taken);
    });
    return to_array(frames);
}

Array<Frame> flush(GuardedDemodulator& self)
{
    std::vector<Frame> frames;
    self.run([&](Demodulator& kernel) {
        kernel.flush();
        drain(kernel, frames);
    });
    return to_array(frames);
}

bool in_sync(GuardedDemodulator& self)
{
    return self.run_briefly(std::mem_fn(&Demodulator::in_sync));
}

using GuardedSourceDecoder = Guarded<SourceDecoder>;
template <int Count>
using Tables = std::array<Array<float>, Count>;

std::vector<float> to_table(const Array<float>& values, int rows, int columns)
{
    require(values.size() == rows * columns, "a table of the speech model has the wrong size");
    return {values.data(), values.data() + values.size()};
}

auto make_source_decoder(const Tables<field_count>& priors, const Tables<field_count>& transitions,
                         const Tables<field_count - 1>& couplings, const Tables<2>& codebooks)
{
    SpeechModel model;
    for (int field = 0; field < field_count; ++field) {
        const int values = values_of(field);
        model.priors[field] = to_table(priors[field], 1, values);
        model.transitions[field] = to_table(transitions[field], values, values);
        if (field != shape)
            model.couplings[field] = to_table(couplings[field - 1], values_of(shape), values);
    }
    for (const Field stage : {shape, Field::detail})
        model.codebooks[stage] = to_table(codebooks[stage], spectrum_bands, values_of(stage));
    return std::make_unique<GuardedSourceDecoder>(std::move(model));
}

Array<std::uint8_t> decode_source(GuardedSourceDecoder& self, const Array<float>& soft_bits)
{
    const Input<float> input(soft_bits);
    require(input.count % bits_per_vocoder_frame == 0, "expected whole frames of 28 soft bits");
    SourceDecoder::Bits bits;
    self.run([&](SourceDecoder& kernel) {
        for (std::size_t first = 0; first < input.count; first += bits_per_vocoder_frame)
            kernel.push(input.data + first, bits);
    });
    return to_array(bits);
}

template <void (SourceDecoder::*Release)(SourceDecoder::Bits&)>
Array<std::uint8_t> held_bits(GuardedSourceDecoder& self)
{
    SourceDecoder::Bits bits;
    self.run_briefly([&](SourceDecoder& kernel) { (kernel.*Release)(bits); });
    return to_array(bits);
}

// The inner steps, one at a time. Arrays have a column for each of the 14 carriers.

const Carriers carriers(true);

template <typename Lanes, typename T>
Lanes to_lanes(const Array<T>& values, py::ssize_t row)
{
    require(values.ndim() == 2 && values.shape(1) == carriers.count, "expected 14 columns");
    Lanes result{};
    for (int c = 0; c < carriers.count; ++c)
        result.set(lane_of(c), values.at(row, c));
    return result;
}

void from_lanes(const Row& values, Array<Complex>& result, py::ssize_t row)
{
    for (int c = 0; c < carriers.count; ++c)
        result.mutable_at(row, c) = values[lane_of(c)];
}

Baseband to_baseband(const Array<Complex>& samples)
{
    require(samples.ndim() == 1 && samples.size() <= Baseband::capacity,
            "expected at most 8192 samples in one dimension");
    Baseband baseband;
    for (py::ssize_t i = 0; i < samples.size(); ++i)
        baseband.append(samples.at(i));
    return baseband;
}

Array<Complex> matched_filter(const Array<Complex>& samples, float offset_hz)
{
    const Baseband baseband = to_baseband(samples);
    require(baseband.end() >= pulse_length, "expected at least 192 samples");
    MatchedFilter filter(carriers);
    filter.tune(offset_hz);
    const int count = (baseband.end() - pulse_length) / row_length + 1;
    Array<Complex> rows({count, carriers.count});
    for (int row = 0; row < count; ++row)
        from_lanes(filter.read(baseband, row * row_length), rows, row);
    return rows;
}

Array<Complex> search_turns(const Array<Complex>& samples)
{
    const Baseband baseband = to_baseband(samples);
    const auto search = std::make_unique<Search>(carriers);
    for (Position start = 0; start + Search::span <= baseband.end(); start += frame_length)
        search->examine(baseband, start);
    Array<Complex> turns({2 * Search::max_shift + 1, Search::timings});
    for (int i = 0; i < turns.shape(0); ++i) {
        const Search::PerTiming turn = search->mean_turn(i - Search::max_shift);
        for (int timing = 0; timing < Search::timings; ++timing)
            turns.mutable_at(i, timing) = turn[timing];
    }
    return turns;
}

Array<Complex> smooth(const Array<Complex>& raw, float width)
{
    const auto& widths = Smoother::widths;
    const std::size_t index = std::find(widths.begin(), widths.end(), width) - widths.begin();
    require(index < widths.size(), "the width must be 1.5, 2.5, 4, 6.5 or 10 rows");
    require(raw.ndim() == 2 && raw.shape(0) == Smoother::rows, "expected 48 rows");
    Smoother::RawEstimates raw_estimates;
    for (int row = 0; row < Smoother::rows; ++row)
        raw_estimates[row] = {to_lanes<Row>(raw, row), 1};
    const Smoother smoother;
    Array<Complex> gains({Smoother::rows, carriers.count});
    for (int row = 0; row < Smoother::rows; ++row)
        from_lanes(smoother.estimate(raw_estimates, row, index).gain, gains, row);
    return gains;
}

py::tuple decide(const Array<Complex>& rows, const Array<Complex>& gains,
                 const Array<float>& weights)
{
    const int count = rows.shape(0);
    Array<float> soft_bits({count, carriers_per_copy, 2});
    Array<Complex> expected({count, carriers.count});
    for (int row = 0; row < count; ++row) {
        const Decision decision(to_lanes<Row>(rows, row), to_lanes<Row>(gains, row),
                                to_lanes<PerCarrier>(weights, row));
        from_lanes(decision.expected, expected, row);
        for (int c = 0; c < carriers_per_copy; ++c) {
            soft_bits.mutable_at(row, c, 0) = decision.first_bit[c];
            soft_bits.mutable_at(row, c, 1) = decision.second_bit[c];
        }
    }
    return py::make_tuple(soft_bits, expected);
}

} // namespace

PYBIND11_MODULE(cohpsk, module)
{
    module.doc() = "The cohpsk (FreeDV 700C) demodulator and source decoder.";
    PYBIND11_NUMPY_DTYPE(Frame, time, soft_bits, symbols, snr_db, offset_hz, first, before_pause);

    py::class_<GuardedDemodulator>(module, "Demodulator")
        .def(py::init<bool>(), "diversity"_a = true)
        .def("process", process, "samples"_a)
        .def("flush", flush)
        .def_property_readonly("in_sync", in_sync);

    py::class_<GuardedSourceDecoder>(module, "SourceDecoder")
        .def(py::init(&make_source_decoder), "priors"_a, "transitions"_a, "couplings"_a,
             "codebooks"_a)
        .def("process", decode_source, "soft_bits"_a)
        .def("flush", held_bits<&SourceDecoder::flush>)
        .def("restart", held_bits<&SourceDecoder::restart>);

    module.def("matched_filter", matched_filter, "baseband"_a, "offset_hz"_a);
    module.def("search_turns", search_turns, "baseband"_a);
    module.def("smooth", smooth, "looks"_a, "width"_a);
    module.def("decide", decide, "rows"_a, "gains"_a, "weights"_a);
}
