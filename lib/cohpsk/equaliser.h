// Turns rows into frames of soft bits, by estimating the channel and deciding in turn.
//
// A frame is decided three times as later rows arrive. The early decisions serve as extra pilots
// for its neighbours, and the last one is the result.
#pragma once

#include "cohpsk/decision.h"
#include "cohpsk/frame.h"
#include "cohpsk/levels.h"
#include "cohpsk/paths.h"

namespace gr::modemkit::cohpsk
{

class Equaliser
{
public:
    // Frames that must follow one before it is final. Each adds 80 ms of delay.
    static constexpr int look_ahead = 2;

    using Pilots = std::array<Row, pilot_rows>;
    using Data = std::array<Row, data_rows>;

    Equaliser(const Carriers& carriers, const Levels& levels, const Pilots& first);

    // Takes a frame's data and the next frame's pilots, and whether those pilots were heard.
    void add(const Data& data, const Pilots& pilots, bool heard);

    // Fills in the bits, symbols and SNR of the frame `look_ahead` before the latest. Returns how
    // late its rows were read, in rows.
    float finish(Frame& frame);

    // The latest pilots times the conjugate of those before, over the noise.
    Row pilot_turn() const;

private:
    static constexpr int rows = Smoother::rows;
    static constexpr int latest_data = rows - rows_per_frame;
    static constexpr int final_data = latest_data - look_ahead * rows_per_frame;

    void put_pilots(const Pilots& pilots, float weight);
    Row gain_at(int row, int width_index) const;
    Decision decide(int row, const Row& gain);
    void decide_frame(int first_row, float weight);
    void learn_paths();
    void choose_width();

    const Carriers& d_carriers;
    Levels d_levels;
    Smoother d_smoother;
    Paths d_paths;
    std::array<Row, rows> d_rows{}; // oldest first
    Smoother::RawEstimates d_raw_estimates{};
    std::array<float, Smoother::widths.size()> d_width_errors{};
    int d_width_index = Smoother::widths.size() / 2;
    float d_snr = 0;
    float d_frames = 0;
};

} // namespace gr::modemkit::cohpsk
