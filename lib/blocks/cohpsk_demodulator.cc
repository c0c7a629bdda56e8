#include <gnuradio/io_signature.h>
#include <gnuradio/math.h>
#include <gnuradio/modemkit/cohpsk_demodulator.h>
#include <volk/volk.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <sstream>
#include <stdexcept>

#include "backlog.h"
#include "cohpsk/demodulator.h"
#include "end_of_input.h"

namespace gr::modemkit
{
namespace
{

constexpr double nominal_tone = 1500;                    // Hz, where the kernel looks
constexpr double lowest_tone = 800, highest_tone = 3000; // Hz: every carrier within 0 to 4 kHz
constexpr double frame_seconds = 0.08;
constexpr int frames_per_report = 12; // about a second
constexpr float no_reading = std::numeric_limits<float>::quiet_NaN();

class cohpsk_demodulator_impl : public cohpsk_demodulator
{
public:
    cohpsk_demodulator_impl(bool diversity, bool soft, double tone, bool mirrored)
        : gr::block("cohpsk_demodulator", io_signature::make(1, 1, sizeof(gr_complex)),
                    io_signature::makev(1, 2, {soft ? int{sizeof(float)} : 1, sizeof(gr_complex)})),
          d_kernel(diversity), d_soft(soft), d_mirrored(mirrored)
    {
        set_tone(tone);
        set_output_multiple(cohpsk::bits_per_frame);
        set_relative_rate(cohpsk::bits_per_frame / frame_seconds / cohpsk::sample_rate);
        set_tag_propagation_policy(TPP_DONT); // there is output only while in sync
        message_port_register_out(d_events_port);
    }

    void set_tone(double tone) override
    {
        if (!(lowest_tone <= tone && tone <= highest_tone)) {
            std::ostringstream message;
            message << "The tone must be " << lowest_tone << " to " << highest_tone << " Hz, not "
                    << tone << ".";
            throw std::invalid_argument(message.str());
        }
        d_tone = tone;
    }

    void set_mirrored(bool mirrored) override { d_mirrored = mirrored; }
    bool in_sync() const override { return d_frames_in_over > 0; }
    float snr() const override { return d_snr; }
    float frequency_offset() const override { return d_offset; }

    void forecast(int, gr_vector_int& required) override
    {
        required[0] = d_out_of_room || input_has_ended(*this) ? 0 : 1;
    }

    int general_work(int room, gr_vector_int& available, gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (rest_for_listeners(*this))
            return 0;
        const bool ended = input_has_ended(*this);
        const auto* input = static_cast<const gr_complex*>(inputs[0]);
        int consumed = 0, frames = 0;
        // Each pass does the most urgent thing that is left to do.
        while (!(d_out_of_room = frames == room / cohpsk::bits_per_frame)) {
            if (d_kernel.pop(d_frame)) {
                if (d_soft)
                    tag_frame(frames);
                write_frame(outputs, frames++);
                note_frame();
            } else if (in_sync() && !d_kernel.in_sync()) {
                end_over();
            } else if (d_pushed < d_staged) {
                d_pushed += d_kernel.push(&d_stage[d_pushed], d_staged - d_pushed);
            } else if (consumed < available[0]) {
                consumed += stage(input + consumed, available[0] - consumed);
            } else if (ended && !d_flushed) {
                d_kernel.flush();
                d_flushed = true;
            } else {
                break;
            }
        }
        consume_each(consumed);
        if (ended && frames == 0)
            return WORK_DONE;
        produce(0, frames * cohpsk::bits_per_frame);
        if (outputs.size() > 1)
            produce(1, frames * cohpsk::symbols_per_frame);
        return WORK_CALLED_PRODUCE;
    }

private:
    // Moves the signal to where the kernel expects it. Returns how many samples it took.
    int stage(const gr_complex* input, std::size_t available)
    {
        d_pushed = 0;
        d_staged = std::min(available, d_stage.size());
        const bool mirrored = d_mirrored;
        if (mirrored)
            volk_32fc_conjugate_32fc(d_stage.data(), input, d_staged);
        else
            std::copy_n(input, d_staged, d_stage.begin());

        const double shift = nominal_tone - (mirrored ? -d_tone : +d_tone);
        if (shift != 0) {
            const auto step = std::polar(1.0, 2 * GR_M_PI * shift / cohpsk::sample_rate);
            for (std::size_t n = 0; n < d_staged; ++n, d_oscillator *= step)
                d_stage[n] *= gr_complex(d_oscillator);
            d_oscillator /= std::abs(d_oscillator);
        }
        return static_cast<int>(d_staged);
    }

    // For a source decoder, which must know when not to wait for the next frame.
    void tag_frame(int index)
    {
        const auto first_bit = nitems_written(0) + index * cohpsk::bits_per_frame;
        if (d_frame.first)
            add_item_tag(0, first_bit, d_over_start_key, pmt::PMT_T);
        if (d_frame.before_pause)
            add_item_tag(0, first_bit + cohpsk::bits_per_frame - 1, d_pause_key, pmt::PMT_T);
    }

    void write_frame(gr_vector_void_star& outputs, int index) const
    {
        const auto& bits = d_frame.soft_bits;
        if (d_soft) {
            std::copy(bits.begin(), bits.end(),
                      static_cast<float*>(outputs[0]) + index * bits.size());
        } else {
            std::transform(bits.begin(), bits.end(),
                           static_cast<std::uint8_t*>(outputs[0]) + index * bits.size(),
                           [](float soft_bit) { return soft_bit > 0; });
        }
        if (outputs.size() > 1) {
            const auto& symbols = d_frame.symbols;
            std::copy(symbols.begin(), symbols.end(),
                      static_cast<gr_complex*>(outputs[1]) + index * symbols.size());
        }
    }

    void note_frame()
    {
        if (d_frame.first && in_sync())
            end_over();
        d_snr = d_frame.snr_db;
        d_offset = d_mirrored ? -d_frame.offset_hz : d_frame.offset_hz;
        d_end_of_over = d_frame.time + frame_seconds;
        if (d_frames_in_over++ % frames_per_report == 0)
            report(d_frame.time, true);
    }

    void end_over()
    {
        report(d_end_of_over, false);
        d_frames_in_over = 0;
        d_snr = d_offset = no_reading;
    }

    void report(double time, bool sync)
    {
        auto fields = pmt::make_dict();
        const auto add = [&fields](const char* key, const pmt::pmt_t& value) {
            fields = pmt::dict_add(fields, pmt::mp(key), value);
        };
        add("mode", pmt::mp("cohpsk"));
        add("kind", pmt::mp("status"));
        add("time", pmt::from_double(std::max(time, 0.0)));
        add("sync", pmt::from_bool(sync));
        add("frames", pmt::from_long(d_frames_in_over));
        if (sync) {
            add("snr", pmt::from_double(d_snr));
            add("freq", pmt::from_double(d_tone + d_offset));
            add("offset", pmt::from_double(d_offset));
        }
        message_port_pub(d_events_port, pmt::cons(fields, pmt::make_u8vector(0, 0)));
    }

    const pmt::pmt_t d_events_port = pmt::mp("events");
    const pmt::pmt_t d_over_start_key = pmt::mp("over_start"), d_pause_key = pmt::mp("pause");
    cohpsk::Demodulator d_kernel;
    cohpsk::Frame d_frame{};
    const bool d_soft;
    bool d_out_of_room = false;
    bool d_flushed = false;
    double d_end_of_over = 0;

    std::array<gr_complex, 2048> d_stage{};
    std::size_t d_staged = 0, d_pushed = 0;
    std::complex<double> d_oscillator = 1;

    // Setters and readings are used from other threads.
    std::atomic<double> d_tone = nominal_tone;
    std::atomic<bool> d_mirrored;
    std::atomic<long> d_frames_in_over = 0;
    std::atomic<float> d_snr = no_reading, d_offset = no_reading;
};

} // namespace

cohpsk_demodulator::sptr cohpsk_demodulator::make(bool diversity, bool soft, double tone,
                                                  bool mirrored)
{
    return gnuradio::make_block_sptr<cohpsk_demodulator_impl>(diversity, soft, tone, mirrored);
}

} // namespace gr::modemkit
