// An RTL2832U with an R820T tuner, or the Blog V4's R828D. What it logs is worked out from the
// registers that librtlsdr writes.
#include <cstring>
#include <map>

#include "usb_device.h"

namespace bench
{
namespace
{

constexpr double crystal_hz = 28.8e6;
constexpr int system_block = 2, i2c_block = 6, gpio_output = 0x3001;

// The demodulator's registers, as page and address.
constexpr int adc_input = 0x006, inversion = 0x115, if_word = 0x119, rate_word = 0x19f;
// The tuner's.
constexpr int lna = 0x05, mixer = 0x07, divider = 0x10, pll_whole = 0x14, pll_fraction = 0x15;

class RtlSdr : public UsbDevice
{
public:
    explicit RtlSdr(bool is_blog_v4) : d_is_blog_v4(is_blog_v4)
    {
        vendor = 0x0bda;
        product = 0x2838;
        maker = is_blog_v4 ? "RTLSDRBlog" : "Realtek";
        name = is_blog_v4 ? "Blog V4" : "RTL2838UHIDIR";
    }

    int control(const Request& request) override
    {
        const int block = request.index >> 8;
        const bool is_tuner = block == i2c_block && request.value == (d_is_blog_v4 ? 0x74 : 0x34);
        const bool is_gpio = block == system_block && request.value == gpio_output;
        if (request.is_read) {
            std::memset(request.data, is_gpio ? d_gpio : 0, request.length);
            if (is_tuner)
                read_tuner(request);
        } else if (is_tuner) {
            write_tuner(request);
        } else if (is_gpio) {
            if ((d_gpio ^ request.data[0]) & 1)
                log("bias", request.data[0] & 1);
            d_gpio = request.data[0];
        } else if (block == 0) {
            write_demodulator((request.index & 0xf) << 8 | request.value >> 8, request);
        }
        return request.length;
    }

    void note_streaming(bool is_on) override
    {
        if (is_on)
            air.start(rate);
        log("rx", is_on ? "start" : "stop");
    }

    void transfer(bool, unsigned char* data, int length) override
    {
        std::vector<float> parts(length);
        air.receive(reinterpret_cast<Air::Sample*>(parts.data()), length / 2);
        for (int i = 0; i < length; ++i)
            data[i] = std::clamp(128 * parts[i] + 127.9f, 0.f, 255.f);
    }

private:
    // Its id, a locked PLL and a VCO in mid range. The bits come in reverse order.
    void read_tuner(const Request& request) const
    {
        const unsigned char vco = d_is_blog_v4 ? 0x08 : 0x04;
        const unsigned char status[] = {0x69, 0, 0x02, 0, vco};
        std::memcpy(request.data, status, std::min<int>(request.length, sizeof(status)));
    }

    void write_tuner(const Request& request)
    {
        const int first = request.data[0], last = first + request.length - 2;
        for (int address = first; address <= last; ++address)
            d_tuner[address] = request.data[1 + address - first];
        // librtlsdr 0.6 writes the PLL's registers one by one, and 2.0 all at once.
        if ((first == pll_fraction && last == first) || (first == divider && last > pll_fraction))
            note_frequency(oscillator_hz() - intermediate_hz());
        if (first == last && first == mixer) {
            const bool is_manual = d_tuner[lna] & 0x10;
            log("agc", !is_manual);
            if (is_manual)
                log("gain-step", (d_tuner[lna] & 0xf) + (d_tuner[mixer] & 0xf));
        }
    }

    void write_demodulator(int address, const Request& request)
    {
        for (int i = 0; i < request.length; ++i)
            d_demodulator[address + i] = request.data[i];
        const bool is_direct = !d_demodulator[inversion]; // the tuner inverts the spectrum
        if (address == rate_word + 2) {
            const std::uint32_t ratio = word(rate_word, 4);
            rate = crystal_hz * (1 << 22) / (ratio | (ratio & 0x08000000) << 1);
            log("rate", std::round(rate));
        } else if (address == if_word + 2 && is_direct) {
            note_frequency(intermediate_hz());
        } else if (address == adc_input) {
            log("direct", is_direct && request.data[0] & 0x10 ? "q" : "off");
        }
    }

    double oscillator_hz()
    {
        const int whole = 4 * (d_tuner[pll_whole] & 0x3f) + (d_tuner[pll_whole] >> 6) + 13;
        const double fraction = (d_tuner[pll_fraction + 1] << 8 | d_tuner[pll_fraction]) / 65536.;
        return 2 * crystal_hz * (whole + fraction) / (2 << (d_tuner[divider] >> 5));
    }

    double intermediate_hz() { return (-word(if_word, 3) & 0x3fffff) * crystal_hz / (1 << 22); }

    std::uint32_t word(int address, int bytes)
    {
        return bytes ? word(address, bytes - 1) << 8 | d_demodulator[address + bytes - 1] : 0;
    }

    void note_frequency(double hz)
    {
        air.tune(hz);
        log("freq", 500 * std::round(hz / 500)); // the PLL has steps of up to 440 Hz
    }

    const bool d_is_blog_v4;
    std::map<int, int> d_tuner, d_demodulator;
    int d_gpio = 0;
};

} // namespace

std::unique_ptr<UsbDevice> make_rtlsdr(bool is_blog_v4)
{
    return std::make_unique<RtlSdr>(is_blog_v4);
}

} // namespace bench
