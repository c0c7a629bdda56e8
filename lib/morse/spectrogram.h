// The latest power spectra of a stream: Hann windows of `Size` samples, which overlap by half.
#pragma once

#include "common/fft.h"
#include "morse/mark.h"

#include <deque>

namespace gr::modemkit::morse
{

template <int Size, Tick Span>
class Spectrogram
{
public:
    static constexpr int size = Size, hop = Size / 2; // samples
    static constexpr float bin_hz = float(sample_rate) / Size;

    // With 0 Hz in the middle. White noise gives the power of a tick.
    using Spectrum = std::array<float, Size>;

    struct Stretch {
        typename std::deque<Spectrum>::const_iterator first;
        int count;
    };

    // To be called after every hop. The samples before `newest` lie before it in memory.
    void add(const Complex* newest)
    {
        static const Fft<Size> fft;
        static const auto window = hann<Size>(1 / std::sqrt(0.75 * Size));
        std::array<Complex, Size> bins;
        for (int i = 0; i < Size; ++i)
            bins[i] = newest[i + 1 - Size] * window[i];
        fft(bins);
        Spectrum& powers = d_spectra.emplace_back();
        for (int i = 0; i < Size; ++i)
            powers[i] = std::norm(bins[fft.place(i - Size / 2)]);
        if (d_spectra.size() > Span / hop_ticks)
            d_spectra.pop_front();
        d_end += hop_ticks;
    }

    void shift(int bins)
    {
        for (Spectrum& each : d_spectra)
            std::rotate(each.begin(), each.begin() + (bins & (Size - 1)), each.end());
    }

    const Spectrum& latest() const { return d_spectra.back(); }

    // Those whose second halves lie mostly between two ticks.
    Stretch between(Tick from, Tick to) const
    {
        return {d_spectra.end() - since(from), since(from) - since(to)};
    }

    Spectrum total(Tick from, Tick to) const
    {
        Spectrum sums{};
        auto [spectrum, count] = between(from, to);
        for (; count--; ++spectrum)
            for (int bin = 0; bin < Size; ++bin)
                sums[bin] += (*spectrum)[bin];
        return sums;
    }

    // The middle of a spectrum's window.
    Tick centre(typename std::deque<Spectrum>::const_iterator spectrum) const
    {
        return d_end - (d_spectra.end() - spectrum) * hop_ticks;
    }

private:
    static constexpr Tick hop_ticks = hop / 2;

    int since(Tick tick) const
    {
        return std::clamp<Tick>((d_end - tick + hop_ticks / 2) / hop_ticks, 0, d_spectra.size());
    }

    std::deque<Spectrum> d_spectra;
    Tick d_end = 0;
};

} // namespace gr::modemkit::morse
