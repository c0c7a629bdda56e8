id: modemkit_rtty_receiver
label: RTTY Receiver
category: '[Modemkit]/Receivers'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: signal
  label: Signal
  dtype: enum
  options: [audio, iq]
  option_labels: [Audio, I/Q]
  option_attributes:
    dtype: [float, complex]
  default: audio
- id: offset
  label: Dial Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'
- id: sideband
  label: Sideband
  dtype: enum
  options: [upper, lower]
  option_labels: [Upper, Lower]
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: upper
- id: tone
  label: Tone (Hz, 0 to Search)
  dtype: real
  default: '0'

inputs:
- label: in
  dtype: ${ signal.dtype }
- domain: message
  id: freq
  optional: true

outputs:
- label: sound
  dtype: float
  optional: true
- label: tones
  dtype: complex
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ -3900 <= tone <= 3900 }
- ${ signal == 'iq' or tone >= 0 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rtty_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})

documentation: >-
  Receives RTTY text, and finds the speed, shift, polarity and stop length itself.


  Input: audio or I/Q at any rate and level. freq: connect a Qt frequency or waterfall sink that
  shows the input, centred on 0 Hz, and double-click a signal to tune to it.


  events: the text, at most 1.5 s behind the signal, with frequency, SNR, speed, shift, polarity and
  each character's confidence; and a status each second.


  tones: at 4 kHz, mark's filter as the real part and space's as the imaginary. On a constellation
  sink, a signal that is tuned in draws an upright cross.


  sound: the sideband's audio at 8 kHz and a steady level.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Tone: anywhere from mark to space. The signal is followed as it drifts. With 0, the strongest
  signal is taken.

file_format: 1
