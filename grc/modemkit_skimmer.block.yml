id: modemkit_skimmer
label: Skimmer (CW, PSK)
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
- id: centre
  label: Centre (Hz)
  dtype: raw
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: None
- id: most_signals
  label: Most Signals
  dtype: int
  hide: part
  default: '250'

inputs:
- label: in
  dtype: ${ signal.dtype }

outputs:
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1 <= most_signals <= 10000 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.skimmer(
        samp_rate=${samp_rate},
        signal='${signal}',
        centre=${centre},
        most_signals=${most_signals})

documentation: >-
  Finds, identifies and decodes every signal in a band: Morse and each PSK variant anywhere;
  cohpsk, HRAM8 and packet in audio; FM stations and their RDS in wide I/Q.


  Input: audio or I/Q at any rate and level.


  events: text, status, and a spot for each call sign after CQ or DE. Their freq is the audio
  frequency, or the distance from the centre of I/Q. Their station is a number that stays with one
  signal. An Event Sink in the style Stations prints a line at a time for each.


  Centre: the radio frequency of the I/Q, or None. It tells whether this is the FM broadcast band.
  Most Signals: beyond so many at once, the weakest are left out.

file_format: 1
