#pragma once

#include <gnuradio/block.h>

#include <memory>

namespace gr::modemkit
{

/*!
 * \brief Demodulates cohpsk, the modem of FreeDV 700C.
 *
 * Input: complex samples at 8 kHz and any level, with the signal at its audio frequencies. Real
 * audio with a zero imaginary part serves.
 *
 * Output 0: 56 bits a frame, for frames in sync only. Bytes of 0 or 1 or, with `soft`, floats that
 * are log-likelihood ratios, positive for 1. Soft bits are tagged `over_start` at an over's first,
 * and `pause` at the last before a deep fade or the over's end.
 *
 * Output 1, optional: 28 equalised symbols a frame, for a constellation.
 *
 * Message port `events`: a status PDU when sync is found, about once a second while it holds, and
 * when it is lost.
 */
class cohpsk_demodulator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<cohpsk_demodulator>;

    /*!
     * \param diversity 14 carriers, as FreeDV sends them; otherwise 7
     * \param soft      give soft bits
     * \param tone      the signal's nominal centre, 800 to 3000 Hz; it is found 150 Hz either side
     * \param mirrored  the signal was received on the wrong sideband
     */
    static sptr make(bool diversity = true, bool soft = false, double tone = 1500,
                     bool mirrored = false);

    virtual void set_tone(double tone) = 0;
    virtual void set_mirrored(bool mirrored) = 0;

    virtual bool in_sync() const = 0;
    //! SNR in dB, in 3 kHz. NaN without sync.
    virtual float snr() const = 0;
    //! How far the signal is above `tone`, in Hz. NaN without sync.
    virtual float frequency_offset() const = 0;
};

} // namespace gr::modemkit
