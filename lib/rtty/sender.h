// What is known of a transmitter, and decision-directed estimators that learn it from the
// characters that have been read.
//
// While one tone is on, the other's phase slips against its own oscillator. With continuous phase
// it slips by 2 pi times the shift, each second; between two free oscillators, not at all. The
// slips are measured, so both kinds are one model.
#pragma once

#include "rtty/tone_filters.h"

namespace gr::modemkit::rtty
{

struct Character {
    Step start;
    int code;

    Step start_of(int bit) const { return start + bit * steps_per_bit; }
    Step stop() const { return start_of(framed_bits); }
};

class Sender
{
public:
    // `noise` is power in 1 Hz.
    Sender(ByTone<double> hz, double baud, float noise);

    double baud() const { return d_baud; }
    double shift() const { return d_shift; } // negative if mark is the lower tone
    ByTone<double> hz() const { return {d_centre - d_shift / 2, d_centre + d_shift / 2}; }
    // At a time in seconds, if it goes on drifting as it has.
    ByTone<double> hz_at(double time) const;
    ByTone<float> noise() const { return d_noise; }
    void assume_noise(ByTone<float> noise) { d_noise = noise; }
    float stop_bits() const { return d_stop_bits; }

    // Of the other tone, over a bit of `tone`.
    Complex bit_slip(Tone tone) const { return tone == mark ? d_slip : std::conj(d_slip); }
    // Of space, over a stop of the usual length. After any other, its phase is less certain.
    Complex stop_slip() const { return d_stop_slip; }
    bool is_usual_stop(Step steps) const { return std::abs(steps - d_usual_stop) <= 2; }
    float pause_phase_variance() const { return d_pause_phase_variance; }

    // The natural logarithm of the chance of a stop of so many steps, and of any longer one.
    float stop_log_odds(int steps) const { return d_stop_log_odds[steps]; }
    float pause_log_odds() const { return d_stop_log_odds.back(); }

    // Whether most of its characters follow a stop of the usual length.
    bool is_regular() const;
    // Whether most of its characters differ from the last, and have more than one run of space.
    // Those of text do, and the lines of a picture do not.
    bool is_varied() const { return d_varied_lead > 1; }
    bool is_amateur() const { return d_baud < 50 && std::abs(d_shift) < wide_shift_hz; }
    bool has_format_of(const Sender& sender) const
    {
        return d_baud == sender.d_baud && d_shift * sender.d_shift > 0;
    }

    // `previous` is null if the signal was lost in between.
    void learn(const ToneFilters& filters, const Character* previous, const Character& character);

    // Another station of the same format, so many Hz away.
    Sender moved(double offset) const;

    // For another pass over the same signal, in which the estimates so far count for less.
    void start_again();

private:
    void learn_stop(Step steps);
    void learn_frequencies(const ToneFilters& filters, const Character& character);
    void learn_slips(const ToneFilters& filters, const Character* previous,
                     const Character& character);
    void learn_variety(const Character* previous, const Character& character);
    void learn_noise(const ToneFilters& filters, const Character& character);

    double d_baud, d_centre, d_shift;
    double d_drift = 0, d_centre_time = INFINITY; // Hz a second, and when the centre held
    double d_early_centre;                        // after the first few characters of this pass
    int d_characters = 0, d_varied_lead = 0;
    ByTone<float> d_noise, d_noise_count{};
    float d_signal = 0, d_count = 0;

    // Sums of products of two observations, with forgetting.
    Complex d_slip_sum = 0, d_stop_sum = 0, d_pause_sum = 0;
    float d_pause_norm = 0;
    Complex d_slip, d_stop_slip;
    float d_pause_phase_variance;

    // By length. The last stands for the pauses.
    std::array<float, longest_stop + 2> d_stop_counts{}, d_stop_log_odds;
    int d_usual_stop;
    float d_stop_bits;
};

} // namespace gr::modemkit::rtty
