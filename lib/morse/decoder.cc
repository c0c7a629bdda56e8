#include "morse/decoder.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr Tick hop = ticks(0.4);
constexpr Tick least_delay = ticks(1.0); // for which a character may still change
constexpr Tick longest_doubt = ticks(5); // for which a rival may hold the text up
constexpr Tick longest_wait = ticks(12); // for a new signal to convince
constexpr Tick memory = ticks(18);       // of a station that has fallen silent
constexpr float nearby_hz = 28;          // a rival further off must wait for a pause

constexpr float to_convince = 22, to_resume = 12;
constexpr float to_take_over = 16, to_raise_doubt = 6;
constexpr float most_credit = 15, rent = 0.25f; // a dit
constexpr float carrier_start = 8;
constexpr float neatness_slack = 0.2f;
constexpr float full_mark = 7;

// Beyond a point, a louder mark is no better a sign of Morse: then its timing has to tell.
float evidence(Marks::const_iterator first, Marks::const_iterator last)
{
    float total = 0;
    for (; first != last; ++first) {
        const float heard = first->heard;
        if (first->is_steady())
            total += first->prior < -carrier_start ? -carrier_start : 0;
        else
            total += first->prior +
                     (heard > full_mark ? full_mark + 2 * std::log(heard / full_mark) : heard);
    }
    return total;
}

float evidence(const Marks& marks)
{
    return evidence(marks.begin(), marks.end());
}

// The mean prior of a mark: about -3 for clean Morse, and less for what only resembles it.
float neatness(const Marks& marks, Tick from)
{
    float total = 0, count = 0;
    for (const Mark& mark : marks)
        if (mark.start >= from)
            total += mark.prior, ++count;
    return count > 2 ? total / count : impossible;
}

} // namespace

Decoder::Decoder(const Table& table, float reach_hz, float slowest_wpm, float fastest_wpm)
    : d_tree(table), d_range{dit_at(fastest_wpm), dit_at(slowest_wpm)}, d_search(d_range),
      d_reach_hz(reach_hz)
{
}

std::vector<Report> Decoder::process(const Complex* samples, std::size_t count)
{
    const simd::FlushSubnormals flush;
    for (std::size_t i = 0; i < count; ++i) {
        d_history.push(samples[i]);
        if (d_history.now() >= d_next_update + hop) {
            d_next_update = d_history.now();
            update();
        }
    }
    return std::exchange(d_reports, {});
}

std::vector<Report> Decoder::finish()
{
    const simd::FlushSubnormals flush;
    for (int i = 0; i < sample_rate / 10; ++i) // lets the last mark through the filters
        d_history.push(0);
    d_is_final = true;
    d_next_search = 0;
    update();
    d_is_final = false;
    d_from = d_history.now();
    return reset();
}

std::vector<Report> Decoder::reset()
{
    lose_sync();
    d_station.reset();
    return std::exchange(d_reports, {});
}

void Decoder::update()
{
    const Tick now = d_history.now();
    if (d_in_sync)
        follow();
    if (!d_in_sync)
        acquire();
    if (d_in_sync && now >= d_next_status) {
        d_reports.push_back(report(now, now));
        d_next_status = now + ticks(1);
    }
    d_from = std::max(d_from, now - longest_wait);
}

void Decoder::follow()
{
    const Tick now = d_history.now();
    Station& station = *d_station;
    station.read(desk());
    std::size_t due = count_due();

    if (due || station.pending.empty() || now >= d_next_search) {
        d_next_search = now + 2 * hop;
        const bool is_sending = evidence(station.pending) > 0;
        const float centre = is_sending ? station.hz : 0;
        const float reach = is_sending ? std::min(nearby_hz, d_reach_hz * 2) : d_reach_hz;
        if (auto rival = find_rival(d_history.find_line(d_from, centre - reach, centre + reach))) {
            const auto [lead, kept] = station.lead_of(*rival, desk());
            const bool is_overdue =
                now - d_from > std::max<Tick>(longest_doubt, 50 * rival->fist.unit);
            // A faster reading always finds something to gain, in clicks and ripple.
            const Tick moment = kept ? station.pending[kept - 1].end : d_from;
            const bool is_neat = neatness(rival->pending, moment) >=
                                     neatness(station.pending, moment) - neatness_slack ||
                                 std::abs(rival->hz - station.hz) > 8;
            if (is_neat && lead > to_take_over &&
                (is_overdue || (is_ripe(*rival) && is_convincing(*rival))))
                return take_over(std::move(*rival), kept);
            if (is_neat && lead > to_raise_doubt && !is_overdue && !d_is_final)
                due = std::min(due, kept);
        }
    }

    const Tick quiet = now - (station.settled.empty() ? d_from : station.settled.back().end);
    const float allowed =
        std::max<float>(ticks(1), 1.5f * station.fist.word.usual * station.fist.unit);
    d_credit -=
        rent * hop / std::max(station.fist.unit, station.fist.unit * station.fist.letter.usual / 4);
    if (d_credit + evidence(station.pending) < 0 && quiet > allowed)
        return lose_sync();
    give_out(due);
}

void Decoder::acquire()
{
    const Tick now = d_history.now();
    if (d_station && (d_station->settled.empty() || now - d_station->settled.back().end > memory))
        d_station.reset();
    if (now < d_next_search)
        return;
    const auto line = d_history.find_line(d_from, -d_reach_hz, d_reach_hz);
    if (!line)
        return;

    if (d_station) {
        d_station->read(desk());
        d_station->read(desk());
    }
    auto rival = find_rival(line);
    const bool is_new =
        rival && (!d_station || d_station->lead_of(*rival, desk()).first > to_raise_doubt);
    Station& station = is_new ? *rival : *d_station;
    if (is_convincing(station) && is_ripe(station)) {
        if (is_new)
            d_station = std::move(rival);
        d_in_sync = true;
        d_credit = 0;
        return give_out(count_due());
    }

    // Leave behind a carrier, and the silence before a signal that has just begun.
    Marks& marks = station.pending;
    for (const Mark& mark : marks)
        if (mark.is_steady() && mark.end < now - least_delay &&
            evidence(marks.begin(), marks.begin() + (&mark - marks.data())) < to_resume)
            d_from = mark.end;
    if (!marks.empty() && marks.front().heard > 4 * full_mark)
        d_from = std::max(d_from, marks.front().start - ticks(2));
    if (d_station)
        d_station->pending.clear();
    d_next_search = now + (now - d_from) / 8;
}

// A first reading as a stranger's, unless all is as the known station would have it.
std::optional<Station> Decoder::find_rival(std::optional<Line> line) const
{
    if (!line)
        return {};
    const Strip strip(d_history, d_from, line->hz, std::max(d_range.shortest_dit, dit_at(35)),
                      line->noise, comparing_snr);
    const float dit = d_search.best_dit(strip, d_from);
    if (d_station) {
        const float power = square(Gain(strip, d_from).amplitude() * strip.scale());
        const auto is_near = [](float a, float b, float ratio) {
            return a < ratio * b && b < ratio * a;
        };
        if (std::abs(line->hz - d_station->hz) < 0.25f * tick_rate / d_station->fist.unit &&
            is_near(dit, d_station->fist.unit, 1.25f) && is_near(power, d_station->power, 4))
            return {};
    }
    Station rival(*line, dit);
    for (int round = 0; round < 3; ++round)
        rival.read(desk());
    return rival;
}

bool Decoder::is_convincing(const Station& station) const
{
    float score = 0;
    for (const Mark& mark : station.pending)
        score += mark.heard + mark.prior;
    const float needed = station.settled.empty() ? to_convince : to_resume;
    return std::min(evidence(station.pending), score - station.carrier) > needed;
}

// Whether enough has been heard to know the speed and the spacing, or all that will come.
bool Decoder::is_ripe(const Station& station) const
{
    const Marks& marks = station.pending;
    if (marks.empty())
        return false;
    if (d_is_final || !station.settled.empty())
        return true;
    const Tick now = d_history.now(), heard_for = now - marks.front().start;
    int letter_gaps = 0;
    for (std::size_t k = 1; k < marks.size() && marks[k].start < now; ++k)
        letter_gaps += marks[k - 1].symbol >= 0 &&
                       !station.fist.separates_words(marks[k].start - marks[k - 1].end);
    const float silence =
        std::max<float>(ticks(1.5), 2 * station.fist.word.usual * station.fist.unit);
    return (letter_gaps >= 3 && heard_for > ticks(2.4)) || now - marks.back().end > silence ||
           heard_for > longest_wait - ticks(2.5);
}

void Decoder::take_over(Station rival, std::size_t kept)
{
    give_out(kept);
    rival.pending.erase(rival.pending.begin(),
                        std::find_if(rival.pending.begin(), rival.pending.end(),
                                     [&](const Mark& mark) { return mark.start >= d_from; }));
    rival.read(desk());
    if (!is_convincing(rival))
        return lose_sync();
    if (!d_station->settled.empty() && !rival.pending.empty()) {
        // So that the gap between the two is judged like any other.
        rival.settled = {d_station->settled.back()};
        rival.settled[0].element = Element::steady;
        rival.settled[0].start = rival.settled[0].end;
    }
    d_station = std::move(rival);
    d_credit = 0;
    give_out(count_due());
}

std::size_t Decoder::count_due() const
{
    const Marks& marks = d_station->pending;
    const Tick until = d_history.now() - std::max<Tick>(least_delay, 7 * d_station->fist.unit);
    std::size_t due = 0;
    for (std::size_t k = 0; k < marks.size(); ++k)
        if (marks[k].ends_character && (d_is_final || marks[k].end <= until))
            due = k + 1;
    return due;
}

void Decoder::give_out(std::size_t count)
{
    Station& station = *d_station;
    const Marks& marks = station.pending;
    std::size_t first = 0;
    for (std::size_t k = 0; k < count; ++k) {
        if (!marks[k].ends_character)
            continue;
        if (marks[k].symbol >= 0) {
            const Mark* before = first                     ? &marks[first - 1]
                                 : station.settled.empty() ? nullptr
                                                           : &station.settled.back();
            Report character = report(marks[first].start, marks[k].end);
            character.symbol = marks[k].symbol;
            character.starts_word =
                std::exchange(d_has_spoken, true) &&
                (!before || station.fist.separates_words(marks[first].start - before->end));
            for (std::size_t i = first; i <= k; ++i)
                character.code += marks[i].element == Element::dit ? '.' : '-';
            d_reports.push_back(std::move(character));
        }
        d_from = marks[k].end;
        first = k + 1;
    }
    d_credit = std::min(most_credit, d_credit + evidence(marks.begin(), marks.begin() + count));
    station.settle(count);
}

void Decoder::lose_sync()
{
    if (std::exchange(d_in_sync, false))
        d_reports.push_back(report(d_history.now(), d_history.now()));
    d_next_search = d_next_status = 0;
}

Report Decoder::report(Tick start, Tick end) const
{
    constexpr float snr_bandwidth = 2500, most_snr = 1e6;
    const Station& station = *d_station;
    const float snr = station.power / (station.noise + 1e-37f) * tick_rate / snr_bandwidth;
    return {d_in_sync,
            double(start) / tick_rate,
            double(end) / tick_rate,
            station.hz,
            wpm_of(station.fist.unit),
            10 * std::log10(std::clamp(snr, 1 / most_snr, most_snr))};
}

} // namespace gr::modemkit::morse
