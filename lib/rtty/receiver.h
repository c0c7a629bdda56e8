// Picks one RTTY station out of a passband, and stays with it for as long as it sends.
#pragma once

#include "rtty/acquisition.h"
#include "rtty/squelch.h"

namespace gr::modemkit::rtty
{

class Receiver
{
public:
    // It looks for tones between two frequencies.
    Receiver(int rate, double lowest_hz, double highest_hz);

    // Only a signal that lies over `hz` will be read, or else the strongest. One that is being read
    // there is not disturbed.
    void tune(std::optional<double> hz);

    void process(const Complex* samples, std::size_t count, std::vector<SoftCharacter>& out);
    void flush(std::vector<SoftCharacter>& out);

    // Of the station that is being read.
    std::optional<Readings> readings() const;
    // No character that ends earlier is still to come, unless the squelch is in doubt.
    double decided_until() const;

private:
    // A pair of tones that was not RTTY, or not yet clearly so.
    struct Rejection {
        TonePair pair;
        double first, retry; // s
    };

    bool is_wanted(double centre, double shift) const;
    void read(std::vector<SoftCharacter>& out);
    bool follow_reply(double since);
    bool may_take_over(const TonePair& pair) const;
    void search(std::vector<SoftCharacter>& out);
    void check_format(std::vector<SoftCharacter>& out);
    Rejection& rejection_of(const TonePair& pair);
    std::optional<Sender> try_pair(const TonePair& pair, double since);
    void start_reading(const Sender& sender, std::vector<SoftCharacter>& out);

    History d_history;
    Finder d_finder;
    std::optional<double> d_tuning;
    std::vector<Rejection> d_rejections;
    double d_trials_paid_until =
        -INFINITY; // s; trials may not take more than their share of the time

    std::optional<Demodulator> d_demodulator;
    Squelch d_squelch;
    double d_last_character = 0, d_reply_checked_until = 0; // s
    double d_started = 0, d_next_check = 0;                 // s
    double d_read_until = 0; // the end of the last character that was passed on
};

} // namespace gr::modemkit::rtty
