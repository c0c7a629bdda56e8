// Stands in for libusb, by LD_PRELOAD, beneath the real libhackrf and librtlsdr and all that uses
// them. Samples move in real time, and a transfer that is cancelled has not been sent.
//
// Each line of $TEST_RADIO/usb is a radio: hackrf, rad1o, rtlsdr or blog-v4; its serial number; and
// free, busy (another program has it) or denied (no permission).
#include <condition_variable>
#include <cstring>
#include <list>
#include <map>
#include <utility>

#include "usb_device.h"

using Clock = std::chrono::steady_clock;

struct libusb_context {
    bool is_interrupted = false;
};

struct libusb_device {
    std::unique_ptr<bench::UsbDevice> radio;
    std::string serial, state;
    libusb_context* context = nullptr; // that listed it last
    libusb_device_handle* owner = nullptr;
    Clock::time_point busy_until;
    bool is_streaming = false;
};

struct libusb_device_handle {
    libusb_device* device;
    libusb_context* context;
};

namespace
{

struct Pending {
    libusb_transfer* transfer;
    Clock::time_point due;
    bool is_cancelled = false;
};

// Never destroyed, since a library's thread may outlive main().
struct Bus {
    std::mutex mutex;
    std::condition_variable changed;
    std::map<std::string, libusb_device> devices;
    std::list<Pending> pending;
}& bus = *new Bus;

using Lock = std::unique_lock<std::mutex>;

std::vector<libusb_device*> plugged_in(libusb_context* context)
{
    const Lock lock(bus.mutex);
    std::vector<libusb_device*> found;
    std::ifstream lines(bench::path("usb"));
    for (std::string kind, serial, state; lines >> kind >> serial >> state;) {
        auto& device = bus.devices[bench::path(kind + serial + std::to_string(found.size()))];
        if (!device.radio)
            device.radio = kind == "hackrf" || kind == "rad1o"
                               ? bench::make_hackrf(kind == "rad1o", serial)
                               : bench::make_rtlsdr(kind == "blog-v4");
        device.serial = serial;
        device.state = state;
        device.context = context;
        found.push_back(&device);
    }
    return found;
}

void note_streaming(libusb_device& device, bool is_on)
{
    if (std::exchange(device.is_streaming, is_on) != is_on)
        device.radio->note_streaming(is_on);
}

void complete(Lock& lock, std::list<Pending>::iterator pending)
{
    libusb_transfer& transfer = *pending->transfer;
    transfer.status = pending->is_cancelled           ? LIBUSB_TRANSFER_CANCELLED
                      : bench::has_fault("unplugged") ? LIBUSB_TRANSFER_NO_DEVICE
                                                      : LIBUSB_TRANSFER_COMPLETED;
    transfer.actual_length = transfer.status == LIBUSB_TRANSFER_COMPLETED ? transfer.length : 0;
    bus.pending.erase(pending);
    lock.unlock();
    if (transfer.actual_length)
        transfer.dev_handle->device->radio->transfer(transfer.endpoint & LIBUSB_ENDPOINT_IN,
                                                     transfer.buffer, transfer.length);
    transfer.callback(&transfer);
}

} // namespace

int libusb_init(libusb_context** context)
{
    if (context)
        *context = new libusb_context;
    return 0;
}

void libusb_exit(libusb_context* context)
{
    delete context;
}

ssize_t libusb_get_device_list(libusb_context* context, libusb_device*** list)
{
    const auto found = plugged_in(context);
    *list = new libusb_device*[found.size() + 1]();
    std::copy(found.begin(), found.end(), *list);
    return found.size();
}

void libusb_free_device_list(libusb_device** list, int)
{
    delete[] list;
}

int libusb_get_device_descriptor(libusb_device* device, libusb_device_descriptor* descriptor)
{
    *descriptor = {};
    descriptor->idVendor = device->radio->vendor;
    descriptor->idProduct = device->radio->product;
    descriptor->bcdDevice = 0x0107;
    descriptor->iManufacturer = 1;
    descriptor->iProduct = 2;
    descriptor->iSerialNumber = 3;
    return 0;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle* handle, uint8_t index,
                                       unsigned char* text, int length)
{
    const libusb_device& device = *handle->device;
    const std::string strings[] = {"", device.radio->maker, device.radio->name, device.serial};
    return std::min(length - 1, std::snprintf(reinterpret_cast<char*>(text), length, "%s",
                                              strings[index].c_str()));
}

int libusb_open(libusb_device* device, libusb_device_handle** handle)
{
    if (device->state == "denied")
        return LIBUSB_ERROR_ACCESS;
    *handle = new libusb_device_handle{device, device->context};
    return 0;
}

libusb_device_handle* libusb_open_device_with_vid_pid(libusb_context* context, uint16_t vendor,
                                                      uint16_t product)
{
    libusb_device_handle* handle = nullptr;
    for (libusb_device* device : plugged_in(context))
        if (!handle && device->radio->vendor == vendor && device->radio->product == product)
            libusb_open(device, &handle);
    return handle;
}

void libusb_close(libusb_device_handle* handle)
{
    libusb_release_interface(handle, 0);
    delete handle;
}

int libusb_claim_interface(libusb_device_handle* handle, int)
{
    const Lock lock(bus.mutex);
    libusb_device& device = *handle->device;
    if (device.state != "free" || device.owner)
        return LIBUSB_ERROR_BUSY;
    device.owner = handle;
    bench::log("open", device.radio->name, device.serial);
    return 0;
}

int libusb_release_interface(libusb_device_handle* handle, int)
{
    const Lock lock(bus.mutex);
    if (handle->device->owner == handle) {
        handle->device->owner = nullptr;
        bench::log("close");
    }
    return 0;
}

int libusb_control_transfer(libusb_device_handle* handle, uint8_t type, uint8_t number,
                            uint16_t value, uint16_t index, unsigned char* data, uint16_t length,
                            unsigned)
{
    const Lock lock(bus.mutex);
    const bool is_read = type & LIBUSB_ENDPOINT_IN;
    return handle->device->radio->control({is_read, number, value, index, data, length});
}

int libusb_submit_transfer(libusb_transfer* transfer)
{
    const Lock lock(bus.mutex);
    libusb_device& device = *transfer->dev_handle->device;
    if (!device.is_streaming)
        device.busy_until = Clock::now();
    note_streaming(device, true);
    // A transmitter that was left without samples does not make up for the time.
    if (!(transfer->endpoint & LIBUSB_ENDPOINT_IN))
        device.busy_until = std::max(device.busy_until, Clock::now());
    device.busy_until +=
        std::chrono::nanoseconds(std::llround(1e9 * transfer->length / 2 / device.radio->rate));
    bus.pending.push_back({transfer, device.busy_until});
    bus.changed.notify_all();
    return 0;
}

int libusb_cancel_transfer(libusb_transfer* transfer)
{
    const Lock lock(bus.mutex);
    if (transfer->dev_handle)
        note_streaming(*transfer->dev_handle->device, false);
    for (Pending& pending : bus.pending)
        if (pending.transfer == transfer && !pending.is_cancelled) {
            pending = {transfer, {}, true};
            bus.changed.notify_all();
            return 0;
        }
    return LIBUSB_ERROR_NOT_FOUND;
}

int libusb_handle_events_timeout_completed(libusb_context* context, timeval* patience, int* is_done)
{
    Lock lock(bus.mutex);
    const auto deadline = Clock::now() + std::chrono::seconds(patience->tv_sec) +
                          std::chrono::microseconds(patience->tv_usec);
    while (!(is_done && *is_done) && !std::exchange(context->is_interrupted, false)) {
        auto next = bus.pending.end();
        for (auto each = bus.pending.begin(); each != bus.pending.end(); ++each)
            if (each->transfer->dev_handle->context == context &&
                (next == bus.pending.end() || each->due < next->due))
                next = each;
        const auto due = next == bus.pending.end() ? Clock::time_point::max() : next->due;
        if (due <= Clock::now()) {
            complete(lock, next);
            break;
        }
        if (deadline <= Clock::now())
            break;
        bus.changed.wait_until(lock, std::min(due, deadline));
    }
    return 0;
}

int libusb_handle_events_timeout(libusb_context* context, timeval* patience)
{
    return libusb_handle_events_timeout_completed(context, patience, nullptr);
}

void libusb_interrupt_event_handler(libusb_context* context)
{
    const Lock lock(bus.mutex);
    context->is_interrupted = true;
    bus.changed.notify_all();
}

int libusb_get_active_config_descriptor(libusb_device*, libusb_config_descriptor** configuration)
{
    static libusb_config_descriptor only{};
    only.bNumInterfaces = 1;
    *configuration = &only;
    return 0;
}

// clang-format off
void libusb_free_config_descriptor(libusb_config_descriptor*) {}
libusb_device* libusb_get_device(libusb_device_handle* handle) { return handle->device; }
int libusb_get_configuration(libusb_device_handle*, int* number) { *number = 1; return 0; }
int libusb_set_configuration(libusb_device_handle*, int) { return 0; }
int libusb_reset_device(libusb_device_handle*) { return 0; }
int libusb_kernel_driver_active(libusb_device_handle*, int) { return false; }
libusb_transfer* libusb_alloc_transfer(int) { return static_cast<libusb_transfer*>(std::calloc(1, sizeof(libusb_transfer))); }
void libusb_free_transfer(libusb_transfer* transfer) { std::free(transfer); }
unsigned char* libusb_dev_mem_alloc(libusb_device_handle*, size_t size) { return new unsigned char[size](); }
int libusb_dev_mem_free(libusb_device_handle*, unsigned char* memory, size_t) { delete[] memory; return 0; }
// clang-format on
