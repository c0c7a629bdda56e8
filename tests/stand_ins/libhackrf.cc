// Stands in for libhackrf, by LD_PRELOAD, beneath the real SoapyHackRF and gr-osmosdr and their
// buffers. Samples are cs8 and move in real time. As on USB, the last four buffers handed over have
// not been sent when the stream stops.
#include <libhackrf/hackrf.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstring>
#include <deque>
#include <thread>
#include <utility>
#include <vector>

#include "bench.h"

struct hackrf_device {
    double rate = 10e6;
    std::atomic<bool> streaming = false;
    std::thread* worker = nullptr;
};

namespace
{

constexpr int buffer_bytes = 1 << 18, buffers_in_flight = 4;
hackrf_device the_device;
char serial[] = "0000000000000000000000000000002a";

void stream(bool transmit, hackrf_sample_block_cb_fn callback, void* context)
{
    std::ifstream received(bench::path("rx"), std::ios::binary);
    std::deque<std::vector<uint8_t>> in_flight;
    while (the_device.streaming) {
        std::this_thread::sleep_for(
            std::chrono::duration<double>(buffer_bytes / 2 / the_device.rate));
        std::vector<uint8_t> buffer(buffer_bytes);
        if (!transmit)
            received.read(reinterpret_cast<char*>(buffer.data()), buffer_bytes);
        hackrf_transfer transfer{&the_device,  buffer.data(), buffer_bytes,
                                 buffer_bytes, context,       context};
        if (callback(&transfer) != 0)
            break;
        if (transmit)
            in_flight.push_back(buffer);
        for (; in_flight.size() > buffers_in_flight; in_flight.pop_front())
            bench::send(in_flight.front().data(), buffer_bytes);
    }
    // Late enough that gr-osmosdr's sink always misses its wake-up, as it often does for real.
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    the_device.streaming = false;
    bench::log(transmit ? "tx" : "rx", "stop");
}

int stop()
{
    the_device.streaming = false;
    if (the_device.worker)
        the_device.worker->join();
    delete std::exchange(the_device.worker, nullptr);
    return HACKRF_SUCCESS;
}

int start(bool transmit, hackrf_sample_block_cb_fn callback, void* context)
{
    if (the_device.streaming)
        bench::log("overlap");
    stop();
    bench::log(transmit ? "tx" : "rx", "start");
    the_device.streaming = true;
    the_device.worker = new std::thread(stream, transmit, callback, context);
    return HACKRF_SUCCESS;
}

template <typename Value>
int note(const char* what, Value value)
{
    bench::log(what, +value);
    return HACKRF_SUCCESS;
}

int open_device(hackrf_device** device)
{
    *device = &the_device;
    return HACKRF_SUCCESS;
}

} // namespace

// clang-format off
int hackrf_init() { return HACKRF_SUCCESS; }
int hackrf_exit() { return HACKRF_SUCCESS; }
int hackrf_close(hackrf_device*) { return stop(); }
int hackrf_open_by_serial(const char* const, hackrf_device** device) { return open_device(device); }
int hackrf_device_list_open(hackrf_device_list_t*, int, hackrf_device** device) { return open_device(device); }
void hackrf_device_list_free(hackrf_device_list_t*) {}
int hackrf_start_rx(hackrf_device*, hackrf_sample_block_cb_fn call, void* with) { return start(false, call, with); }
int hackrf_start_tx(hackrf_device*, hackrf_sample_block_cb_fn call, void* with) { return start(true, call, with); }
int hackrf_stop_rx(hackrf_device*) { return stop(); }
int hackrf_stop_tx(hackrf_device*) { return stop(); }
int hackrf_set_freq(hackrf_device*, const uint64_t hz) { return note("freq", hz); }
int hackrf_set_sample_rate(hackrf_device*, const double hz) { return note("rate", the_device.rate = hz); }
int hackrf_set_baseband_filter_bandwidth(hackrf_device*, const uint32_t hz) { return note("filter", hz); }
int hackrf_set_amp_enable(hackrf_device*, const uint8_t on) { return note("amp", on != 0); }
int hackrf_set_antenna_enable(hackrf_device*, const uint8_t on) { return note("bias", on); }
int hackrf_set_lna_gain(hackrf_device*, uint32_t gain) { return note("lna", gain); }
int hackrf_set_vga_gain(hackrf_device*, uint32_t gain) { return note("vga", gain); }
int hackrf_set_txvga_gain(hackrf_device*, uint32_t gain) { return note("txvga", gain); }
int hackrf_si5351c_read(hackrf_device*, uint16_t, uint16_t* value) { return *value = 0; }
// clang-format on

hackrf_device_list_t* hackrf_device_list()
{
    static char* serials[] = {serial};
    static hackrf_usb_board_id boards[] = {USB_BOARD_ID_HACKRF_ONE};
    static int indices[] = {0};
    static hackrf_device_list_t list{serials, boards, indices, 1, nullptr, 1};
    return &list;
}

int hackrf_is_streaming(hackrf_device*)
{
    return the_device.streaming ? int{HACKRF_TRUE} : int{HACKRF_ERROR_STREAMING_STOPPED};
}

int hackrf_board_id_read(hackrf_device*, uint8_t* id)
{
    *id = 2; // HackRF One
    return HACKRF_SUCCESS;
}

int hackrf_version_string_read(hackrf_device*, char* version, uint8_t length)
{
    std::strncpy(version, "stand-in", length);
    return HACKRF_SUCCESS;
}

int hackrf_board_partid_serialno_read(hackrf_device*, read_partid_serialno_t* numbers)
{
    *numbers = {{0, 0}, {0, 0, 0, 0x2a}};
    return HACKRF_SUCCESS;
}
