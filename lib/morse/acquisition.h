// Makes a hypothesis of a stranger from the undecided part alone: the pitch from the spectrum, the
// speed by a search, and the rest by a few rounds of reading and learning.
#pragma once

#include "morse/hypothesis.h"
#include "morse/lines.h"
#include "morse/speed.h"

namespace gr::modemkit::morse
{

class Acquisition
{
public:
    explicit Acquisition(SpeedRange range) : d_search(range) {}

    // Nothing, if no signal is between the two pitches or all is as the `known` sender would have
    // it.
    std::optional<Hypothesis> propose(const Context& context,
                                      const std::optional<Hypothesis>& known,
                                      const std::optional<Line>& line, float lowest_hz,
                                      float highest_hz) const;

private:
    std::optional<Hypothesis> fit(const Context& context, const std::optional<Hypothesis>& known,
                                  const Detector& detector, const Signal& signal) const;

    const SpeedSearch d_search;
};

} // namespace gr::modemkit::morse
