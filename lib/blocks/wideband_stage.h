// A wideband::Decimator or Interpolator as a block, with nothing lost at the end of the input.
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/io_signature.h>

#include <algorithm>
#include <type_traits>

#include "end_of_input.h"
#include "wideband.h"

namespace gr::modemkit
{

template <typename Filter>
class wideband_stage : public gr::block
{
public:
    wideband_stage(int factor, const std::vector<float>& taps)
        : gr::block(interpolates ? "interpolator" : "decimator",
                    io_signature::make(1, 1, sizeof(gr_complex)),
                    io_signature::make(1, 1, sizeof(gr_complex))),
          d_filter(factor, taps), d_zeros(2 * d_filter.lead())
    {
        set_relative_rate(interpolates ? factor : 1, interpolates ? 1 : factor);
        set_output_multiple(interpolates ? factor : 1);
    }

    // As rotator_cc's, in radians for each sample at the higher rate.
    void set_phase_inc(double radians) { d_filter.mixer.set_step(radians); }

    void forecast(int, gr_vector_int& required) override { required[0] = !input_has_ended(*this); }

    int general_work(int room, gr_vector_int& available, gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        auto* output = static_cast<gr_complex*>(outputs[0]);
        const std::size_t most = d_filter.most_input_for(room);
        if (const auto count = std::min<std::size_t>(most, available[0])) {
            const auto* input = static_cast<const gr_complex*>(inputs[0]);
            const int given = d_filter.process(input, count, output);
            consume_each(count);
            return given;
        }
        if (d_zeros.empty())
            return WORK_DONE;
        const std::size_t count = std::min(most, d_zeros.size());
        const int given = d_filter.process(d_zeros.data(), count, output);
        d_zeros.resize(d_zeros.size() - count);
        return given;
    }

private:
    static constexpr bool interpolates = std::is_same_v<Filter, wideband::Interpolator>;

    Filter d_filter;
    std::vector<gr_complex> d_zeros; // that are still to push the end out
};

} // namespace gr::modemkit
