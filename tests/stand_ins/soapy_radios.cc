// A Soapy module that poses as the drivers hackrf, rtlsdr and sdrplay, and is one of no known
// make, called any. Samples pass unchanged, as cf32. Once `rx` has run out, zeros follow in real
// time. With a folder `air`, see air.h.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <chrono>
#include <complex>
#include <map>
#include <stdexcept>
#include <thread>
#include <utility>

#include "air.h"
#include "bench.h"

namespace
{

using SoapySDR::Kwargs;
using SoapySDR::Range;
using SoapySDR::RangeList;
using Sample = std::complex<float>;
using Names = std::vector<std::string>;

const char* side(int direction)
{
    return direction == SOAPY_SDR_TX ? "tx" : "rx";
}

class Radio : public SoapySDR::Device
{
public:
    explicit Radio(const Kwargs& arguments) : d_driver(arguments.at("driver"))
    {
        if (bench::has_fault("busy")) {
            fputs("usb_claim_interface error -6\n", stderr);
            throw std::runtime_error("Unable to open RTL-SDR device");
        }
        if (bench::has_fault("absent"))
            throw std::runtime_error("No RTL-SDR devices found!");
        bench::log("open", SoapySDR::KwargsToString(arguments));
    }
    ~Radio() override { bench::log("close"); }

    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_RX || d_driver == "hackrf" || d_driver == "any";
    }
    Names listAntennas(int, size_t) const override { return {"RX"}; }

    SoapySDR::ArgInfoList getSettingInfo() const override
    {
        SoapySDR::ArgInfoList settings;
        for (const char* key :
             {"bias_tx", "biastee", "biasT_ctrl", "direct_samp", "agc_setpoint"}) {
            settings.emplace_back().key = key;
            settings.back().type = SoapySDR::ArgInfo::STRING;
        }
        return settings;
    }
    void writeSetting(const std::string& key, const std::string& value) override
    {
        bench::log("setting", key, value);
    }

    Names listGains(int direction, size_t) const override
    {
        Names names;
        for (const auto& stage : stages(direction))
            names.push_back(stage.first);
        return names;
    }
    Range getGainRange(int direction, size_t, const std::string& name) const override
    {
        return stages(direction).at(name);
    }
    void setGain(int direction, size_t, double gain) override
    {
        bench::log(side(direction), "overall-gain", gain);
    }
    void setGain(int direction, size_t, const std::string& name, double gain) override
    {
        bench::log(side(direction), "gain", name, d_gains[name] = gain);
    }
    double getGain(int, size_t, const std::string& name) const override { return d_gains[name]; }
    bool hasGainMode(int, size_t) const override { return d_driver != "hackrf"; }
    void setGainMode(int direction, size_t, bool on) override
    {
        bench::log(side(direction), "agc", on);
    }
    bool hasFrequencyCorrection(int, size_t) const override { return d_driver != "hackrf"; }

    RangeList getFrequencyRange(int, size_t) const override
    {
        return {d_driver == "rtlsdr" ? Range(24e6, 1766e6) : Range(0, 7.25e9)};
    }
    void setFrequency(int direction, size_t, double hz, const Kwargs&) override
    {
        bench::log(side(direction), "freq", d_centre = hz);
        d_air.tune(hz);
    }
    double getFrequency(int, size_t) const override { return d_centre; }

    RangeList getSampleRateRange(int, size_t) const override { return {Range(62500, 20e6)}; }
    void setSampleRate(int direction, size_t, double rate) override
    {
        bench::log(side(direction), "rate", d_rate = rate);
    }
    double getSampleRate(int, size_t) const override { return d_rate; }

    SoapySDR::ArgInfoList getStreamArgsInfo(int, size_t) const override
    {
        SoapySDR::ArgInfoList arguments(1);
        arguments[0].key = "bufflen"; // which later releases of the stock RTL-SDR block pass
        return arguments;
    }
    SoapySDR::Stream* setupStream(int direction, const std::string&, const std::vector<size_t>&,
                                  const Kwargs&) override
    {
        return reinterpret_cast<SoapySDR::Stream*>(const_cast<char*>(side(direction)));
    }
    size_t getStreamMTU(SoapySDR::Stream*) const override { return 1 << 15; }
    int activateStream(SoapySDR::Stream* stream, int, long long, size_t) override
    {
        d_air.start(d_rate);
        d_stalls = bench::has_fault("stall");
        bench::log(reinterpret_cast<char*>(stream), "start");
        return 0;
    }
    int deactivateStream(SoapySDR::Stream* stream, int, long long) override
    {
        bench::log(reinterpret_cast<char*>(stream), "stop");
        return 0;
    }

    int readStream(SoapySDR::Stream*, void* const* buffers, size_t count, int&, long long&,
                   long) override
    {
        if (d_stalls)
            return time_out();
        if (d_air.is_playing_recording()) {
            paced(count);
        } else {
            count = std::min<size_t>(count, d_rate / 100);
            std::this_thread::sleep_until(d_air.time_after(count));
        }
        d_air.receive(static_cast<Sample*>(buffers[0]), count);
        return count;
    }
    int writeStream(SoapySDR::Stream*, const void* const* buffers, size_t count, int&, long long,
                    long) override
    {
        if (d_stalls)
            return time_out();
        bench::send(buffers[0], count * sizeof(Sample));
        return paced(count);
    }

private:
    int paced(int count) const
    {
        if (bench::has_fault("real-time"))
            std::this_thread::sleep_for(std::chrono::duration<double>(count / d_rate));
        return count;
    }

    static int time_out()
    {
        std::this_thread::sleep_for(std::chrono::milliseconds(200));
        return SOAPY_SDR_TIMEOUT;
    }

    std::map<std::string, Range> stages(int direction) const
    {
        if (d_driver == "rtlsdr")
            return {{"TUNER", {0, 49.6}}};
        if (d_driver == "sdrplay")
            return {{"IFGR", {20, 59}}, {"RFGR", {0, 9}}};
        if (direction == SOAPY_SDR_TX)
            return {{"AMP", {0, 14}}, {"VGA", {0, 47}}};
        return {{"AMP", {0, 14}}, {"LNA", {0, 40}}, {"VGA", {0, 62}}};
    }

    const std::string d_driver;
    double d_rate = 2e6, d_centre = 0;
    mutable std::map<std::string, double> d_gains;
    bool d_stalls = false;
    bench::Air d_air;
};

SoapySDR::KwargsList find(const Kwargs& arguments)
{
    if (!arguments.count("driver"))
        bench::log("searched"); // with real modules this would have reached the network
    if (bench::has_fault("absent"))
        return {};
    return {{{"label", "Stand-in"}, {"device", bench::has_fault("rad1o") ? "rad1o" : "One"}}};
}

SoapySDR::Device* make(const Kwargs& arguments)
{
    return new Radio(arguments);
}

const SoapySDR::Registry registrations[] = {
    {"hackrf", find, make, SOAPY_SDR_ABI_VERSION},
    {"rtlsdr", find, make, SOAPY_SDR_ABI_VERSION},
    {"any", find, make, SOAPY_SDR_ABI_VERSION},
    {"sdrplay", find, make, SOAPY_SDR_ABI_VERSION},
};

} // namespace
