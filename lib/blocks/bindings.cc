#include <gnuradio/modemkit/cohpsk_demodulator.h>
#include <gnuradio/modemkit/pad_stream.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "backlog.h"
#include "burst_ends.h"
#include "end_of_input.h"
#include "metadata.h"
#include "wideband_stage.h"
#include "zero_faults.h"

namespace py = pybind11;
using namespace gr::modemkit;
using namespace py::literals;

namespace
{

template <typename Block>
using BlockClass = py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

// A block refuses with std::invalid_argument. Left to pybind11, that is a plain ValueError.
void translate_refusal(std::exception_ptr thrown)
{
    try {
        std::rethrow_exception(thrown);
    } catch (const std::invalid_argument& refusal) {
        const auto errors = py::module_::import("gnuradio.modemkit.errors");
        PyErr_SetString(errors.attr("RefusalError").ptr(), refusal.what());
    }
}

template <typename Filter>
void bind_wideband(py::module_& module, const char* name)
{
    using Stage = wideband_stage<Filter>;
    BlockClass<Stage>(module, name)
        .def(py::init(&gnuradio::make_block_sptr<Stage, int, const std::vector<float>&>),
             "factor"_a, "taps"_a)
        .def("set_phase_inc", &Stage::set_phase_inc, "radians"_a);
}

void bind_bursts(py::module_& module)
{
    using Queue = const std::shared_ptr<BurstQueue>&;
    const py::call_guard<py::gil_scoped_release> unlocked;

    py::class_<BurstQueue::Status>(module, "BurstStatus")
        .def_readonly("waits_for_input", &BurstQueue::Status::waits_for_input)
        .def_readonly("is_done", &BurstQueue::Status::is_done)
        .def_readonly("reached_time_limit", &BurstQueue::Status::reached_time_limit)
        .def_readonly("samples_read", &BurstQueue::Status::samples_read)
        .def_readonly("seconds_missed", &BurstQueue::Status::seconds_missed);
    py::class_<BurstQueue, std::shared_ptr<BurstQueue>>(module, "BurstQueue")
        .def(py::init<double, std::size_t, double, bool>(), "rate"_a, "driver_samples"_a,
             "time_limit"_a, "is_live"_a)
        .def("wait_for_burst", &BurstQueue::wait_for_burst, unlocked)
        .def("note_unkeyed", &BurstQueue::note_unkeyed)
        .def("cancel", &BurstQueue::cancel)
        .def("close", &BurstQueue::close)
        .def("status", &BurstQueue::status);
    BlockClass<burst_writer>(module, "burst_writer")
        .def(py::init(&gnuradio::make_block_sptr<burst_writer, Queue>), "queue"_a);
    BlockClass<burst_reader>(module, "burst_reader")
        .def(py::init(&gnuradio::make_block_sptr<burst_reader, Queue>), "queue"_a);
}

} // namespace

PYBIND11_MODULE(_native, module)
{
    py::module_::import("gnuradio.gr"); // registers the base classes
    py::register_local_exception_translator(translate_refusal);

    module.def("input_has_ended", &input_has_ended, "block"_a, "unread"_a = 0);
    module.def(
        "rest_for_listeners",
        [](gr::block& block) {
            if (!has_a_full_listener(block))
                return false; // in less time than getting the GIL back would take
            const py::gil_scoped_release unlocked;
            return rest_for_listeners(block);
        },
        "block"_a);
    module.def(
        "owner_count", [](const gr::basic_block_sptr& block) { return block.use_count(); },
        "block"_a);
    module.attr("MOST_MESSAGES_WAITING") = most_messages_waiting;
    module.def("make_pdu", &make_pdu, "metadata"_a, "payload"_a);
    module.def("split_pdu", &split_pdu, "pdu"_a);

    BlockClass<pad_stream>(module, "pad_stream",
                           "Passes a stream on, with zeros before and after it.")
        .def(py::init(&pad_stream::make), "item_size"_a, "before"_a = 0, "after"_a = 0)
        .def("pad_gaps", &pad_stream::pad_gaps, "seconds"_a)
        .def("end", &pad_stream::end)
        .def("is_done", &pad_stream::is_done)
        .def("is_waiting_for_room", &pad_stream::is_waiting_for_room)
        .def("items_given", &pad_stream::items_given)
        .def("items_passed", &pad_stream::items_passed);

    bind_bursts(module);
    bind_wideband<wideband::Decimator>(module, "wideband_decimator");
    bind_wideband<wideband::Interpolator>(module, "wideband_interpolator");

    BlockClass<zero_faults>(module, "zero_faults", "Turns NaN and absurd samples into zeros.")
        .def(py::init(&gnuradio::make_block_sptr<zero_faults, std::size_t, float>), "item_size"_a,
             "largest"_a);

    BlockClass<cohpsk_demodulator>(module, "cohpsk_demodulator",
                                   "Turns cohpsk, as complex samples at 8 kHz, into bits.")
        .def(py::init(&cohpsk_demodulator::make), "diversity"_a = true, "soft"_a = false,
             "tone"_a = 1500.0, "mirrored"_a = false)
        .def("set_tone", &cohpsk_demodulator::set_tone, "tone"_a)
        .def("set_mirrored", &cohpsk_demodulator::set_mirrored, "mirrored"_a)
        .def("in_sync", &cohpsk_demodulator::in_sync)
        .def("snr", &cohpsk_demodulator::snr, "dB in 3 kHz; NaN without sync.")
        .def("frequency_offset", &cohpsk_demodulator::frequency_offset, "Hz; NaN without sync.");
}
