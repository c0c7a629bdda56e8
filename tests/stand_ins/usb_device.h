// A radio, as far as it shows on USB.
#pragma once

#include <libusb.h>

#include <memory>
#include <string>

#include "air.h"

namespace bench
{

struct Request {
    bool is_read;
    int number, value, index;
    unsigned char* data;
    int length;
};

class UsbDevice
{
public:
    virtual ~UsbDevice() = default;

    // Returns how many bytes it read or wrote.
    virtual int control(const Request& request) = 0;

    // The host has begun to ask for samples, or has given up.
    virtual void note_streaming(bool) {}

    // Fills or empties a buffer of two bytes to a sample.
    virtual void transfer(bool is_read, unsigned char* data, int length) = 0;

    int vendor = 0, product = 0;
    std::string maker, name;
    double rate = 1e6;
    Air air;
};

std::unique_ptr<UsbDevice> make_hackrf(bool is_rad1o, const std::string& serial);
std::unique_ptr<UsbDevice> make_rtlsdr(bool is_blog_v4);

} // namespace bench
