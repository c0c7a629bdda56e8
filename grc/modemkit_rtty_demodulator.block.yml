id: modemkit_rtty_demodulator
label: RTTY Demodulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: tone
  label: Tone (Hz, 0 to Search)
  dtype: real
  default: '0'
- id: both_sides
  label: Search
  dtype: bool
  options: ['True', 'False']
  option_labels: [Both Sides of 0 Hz, Above 0 Hz]
  hide: part
  default: 'False'

inputs:
- label: in
  dtype: complex
- domain: message
  id: freq
  optional: true

outputs:
- label: tones
  dtype: complex
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ -3900 <= tone <= 3900 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rtty_demodulator(
        tone=${tone},
        both_sides=${both_sides})
  callbacks:
  - modemkit.live(self.${id}).set_tone(${tone})

documentation: >-
  Finds and decodes an RTTY signal of any usual speed, shift and polarity.


  Input: complex samples at 8 kHz and any level, with the signal at its audio frequency. freq: the
  pair (freq . Hz) sets the tone.


  events: the text, at most 1.5 s behind the signal, with frequency, SNR, speed, shift, polarity and
  each character's confidence; and a status each second.


  tones: at 4 kHz, mark's filter as the real part and space's as the imaginary. On a constellation
  sink, a signal that is tuned in draws an upright cross.


  Tone: anywhere from mark to space. The signal is followed as it drifts. With 0, the strongest
  signal is taken.

file_format: 1
