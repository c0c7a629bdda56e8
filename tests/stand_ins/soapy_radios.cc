// A Soapy module for what has no open driver to put a USB stand-in beneath: sdrplay, and a radio of
// no known make, called any. Samples pass unchanged, as cf32, and those of a file as fast as asked.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <chrono>
#include <complex>
#include <map>
#include <thread>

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
        bench::log("open", SoapySDR::KwargsToString(arguments));
    }
    ~Radio() override { bench::log("close"); }

    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_RX || d_driver == "any";
    }
    Names listAntennas(int, size_t) const override { return {"RX"}; }

    SoapySDR::ArgInfoList getSettingInfo() const override
    {
        SoapySDR::ArgInfoList settings;
        for (const char* key : {"biasT_ctrl", "agc_setpoint"}) {
            settings.emplace_back().key = key;
            settings.back().type = SoapySDR::ArgInfo::STRING;
        }
        return settings;
    }
    void writeSetting(const std::string& key, const std::string& value) override
    {
        bench::log("setting", key, value);
    }

    Names listGains(int, size_t) const override
    {
        Names names;
        for (const auto& stage : stages())
            names.push_back(stage.first);
        return names;
    }
    Range getGainRange(int, size_t, const std::string& name) const override
    {
        return stages().at(name);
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
    bool hasGainMode(int, size_t) const override { return true; }
    void setGainMode(int direction, size_t, bool on) override
    {
        bench::log(side(direction), "agc", on);
    }

    RangeList getFrequencyRange(int, size_t) const override { return {Range(0, 2e9)}; }
    void setFrequency(int, size_t, double hz, const Kwargs&) override
    {
        bench::log("freq", d_centre = hz);
        d_air.tune(hz);
    }
    double getFrequency(int, size_t) const override { return d_centre; }

    RangeList getSampleRateRange(int, size_t) const override { return {Range(62500, 20e6)}; }
    void setSampleRate(int, size_t, double rate) override { bench::log("rate", d_rate = rate); }
    double getSampleRate(int, size_t) const override { return d_rate; }

    SoapySDR::Stream* setupStream(int direction, const std::string&, const std::vector<size_t>&,
                                  const Kwargs&) override
    {
        return reinterpret_cast<SoapySDR::Stream*>(const_cast<char*>(side(direction)));
    }
    size_t getStreamMTU(SoapySDR::Stream*) const override { return 1 << 15; }
    int activateStream(SoapySDR::Stream* stream, int, long long, size_t) override
    {
        d_air.start(d_rate, if_filter_hz());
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

    double if_filter_hz() const
    {
        if (d_driver != "sdrplay" || d_rate >= 5e6)
            return 8e6;
        return d_rate < 300e3 ? 200e3 : d_rate < 600e3 ? 300e3 : d_rate < 1536e3 ? 600e3 : 1536e3;
    }

    std::map<std::string, Range> stages() const
    {
        if (d_driver == "sdrplay")
            return {{"IFGR", {20, 59}}, {"RFGR", {0, 9}}};
        return {{"VGA", {0, 47}}};
    }

    const std::string d_driver;
    double d_rate = 2e6, d_centre = 0;
    mutable std::map<std::string, double> d_gains;
    bench::Air d_air;
};

SoapySDR::KwargsList find(const Kwargs& arguments)
{
    if (!arguments.count("driver"))
        bench::log("searched"); // with real modules this would have reached the network
    if (bench::has_fault("absent"))
        return {};
    return {{{"label", "Stand-in"}}};
}

SoapySDR::Device* make(const Kwargs& arguments)
{
    return new Radio(arguments);
}

const SoapySDR::Registry registrations[] = {
    {"any", find, make, SOAPY_SDR_ABI_VERSION},
    {"sdrplay", find, make, SOAPY_SDR_ABI_VERSION},
};

} // namespace
