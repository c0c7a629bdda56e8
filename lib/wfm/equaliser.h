// A blind equaliser for broadcast FM, ahead of the discriminator, against echoes and neighbours.
//
// It passes its input on untouched until a trial in the background shows that a filter gives a much
// flatter envelope, and stands aside again when that is no longer so.
#pragma once

#include "wfm/constant_modulus.h"

#include <optional>
#include <vector>

namespace gr::modemkit::wfm
{

class Equaliser
{
public:
    // Each appends to `output`, which is in step with the input and in the end as long.
    void process(const Complex* input, std::size_t count, std::vector<Complex>& output);
    void flush(std::vector<Complex>& output);

    // The input is now another station.
    void restart();

    bool is_adapting() const { return d_trial.has_value(); }
    bool is_engaged() const { return d_is_engaged; }

private:
    struct Trial {
        ConstantModulus filter;
        float gain_db = 0, mean_hz = 0; // running means
        int fruitless_blocks = 0;
    };

    void next_block(Complex* output);
    bool is_worth_a_trial(float dispersion);
    void equalise(const Envelope& plain, Complex* output);
    void judge(const Score& score, float plain_dispersion);

    Window d_window;
    int d_filled = main_tap;
    std::optional<Trial> d_trial;
    bool d_is_engaged = false;
    float d_usual_dispersion = 0, d_incurable_dispersion = 0;
    int d_blocks_to_rest = 0;
};

} // namespace gr::modemkit::wfm
