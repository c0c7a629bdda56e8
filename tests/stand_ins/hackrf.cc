// A HackRF's firmware. The numbers of its requests are libhackrf's.
#include <array>
#include <cstring>
#include <utility>

#include "usb_device.h"

namespace bench
{
namespace
{

enum Number {
    set_mode = 1,
    set_rate = 6,
    set_filter = 7,
    read_board = 14,
    read_version = 15,
    set_freq = 16,
    set_amp = 17,
    read_serial = 18,
    set_lna = 19,
    set_vga = 20,
    set_txvga = 21,
    set_bias = 23,
};
enum Mode { off, receiving, transmitting };

class HackRf : public UsbDevice
{
public:
    HackRf(bool is_rad1o, const std::string& serial) : d_board(is_rad1o ? 3 : 2), d_serial(serial)
    {
        vendor = 0x1d50;
        product = is_rad1o ? 0xcc15 : 0x6089;
        maker = "Great Scott Gadgets";
        name = is_rad1o ? "rad1o" : "HackRF One";
    }

    int control(const Request& request) override
    {
        std::uint32_t words[6] = {};
        if (!request.is_read && request.length)
            std::memcpy(words, request.data, std::min<int>(request.length, sizeof(words)));
        switch (request.number) {
        case set_mode:
            change_mode(Mode(request.value));
            break;
        case set_rate:
            log("rate", rate = double(words[0]) / words[1]);
            break;
        case set_filter:
            log("filter", request.index << 16 | request.value);
            break;
        case set_freq:
            log("freq", 1e6 * words[0] + words[1]);
            air.tune(1e6 * words[0] + words[1]);
            break;
        case set_amp:
            log("amp", d_amp = request.value);
            break;
        case set_bias:
            log("bias", d_bias = request.value);
            break;
        case set_lna:
        case set_vga:
        case set_txvga:
            log(std::array{"lna", "vga", "txvga"}[request.number - set_lna], request.index);
            words[0] = true;
            break;
        case read_board:
            words[0] = d_board;
            break;
        case read_version:
            std::strcpy(reinterpret_cast<char*>(words), "stand-in");
            break;
        case read_serial:
            for (int i = 0; i < 4; ++i)
                words[2 + i] = std::stoul(d_serial.substr(8 * i, 8), nullptr, 16);
        }
        if (!request.is_read)
            return request.length;
        const int length = std::min<int>(request.length, sizeof(words));
        std::memcpy(request.data, words, length);
        return length;
    }

    void transfer(bool is_read, unsigned char* data, int length) override
    {
        std::vector<float> parts(length);
        auto* bytes = reinterpret_cast<signed char*>(data);
        if (is_read) {
            air.receive(reinterpret_cast<Air::Sample*>(parts.data()), length / 2);
            for (int i = 0; i < length; ++i)
                bytes[i] = int(std::clamp(127 * parts[i], -127.f, 127.f) + 128.5f) - 128;
        } else if (d_mode == transmitting) {
            for (int i = 0; i < length; ++i)
                parts[i] = bytes[i] / 127.f;
            send(parts.data(), length * sizeof(float));
        }
    }

private:
    // Only the host changes it: a HackRF that gets no samples goes on transmitting.
    void change_mode(Mode mode)
    {
        if (d_mode != off && mode != off)
            log("overlap");
        if (d_mode != off)
            log(d_mode == receiving ? "rx" : "tx", "stop");
        if (mode == receiving)
            air.start(rate);
        if (mode != off)
            log(mode == receiving ? "rx" : "tx", "start");
        if (mode == off && std::exchange(d_amp, false))
            log("amp", 0);
        if (mode == off && std::exchange(d_bias, false))
            log("bias", 0);
        d_mode = mode;
    }

    const int d_board;
    const std::string d_serial;
    Mode d_mode = off;
    bool d_amp = false, d_bias = false;
};

} // namespace

std::unique_ptr<UsbDevice> make_hackrf(bool is_rad1o, const std::string& serial)
{
    return std::make_unique<HackRf>(is_rad1o, serial);
}

} // namespace bench
