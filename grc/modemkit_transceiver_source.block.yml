id: modemkit_transceiver_source
label: Transceiver Source
category: '[Modemkit]/Radios'
flags: [python, throttle]

parameters:
- id: device
  label: Sound Card
  dtype: string
  default: ''
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: channel
  label: Channel
  dtype: enum
  options: [both, left, right]
  option_labels: [Both, Left, Right]
  default: both

outputs:
- label: out
  dtype: float

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.transceiver_source(
        device=${device},
        samp_rate=${samp_rate},
        channel='${channel}')

documentation: >-
  A transceiver's audio, from a sound card. It warns of an input that is dead or clipped, and
  resamples a card that cannot run at the Sample Rate.


  Output: audio within ±1.


  Sound Card: a name that arecord -L lists, or nothing for the usual card.


  Channel: Both mixes the two.

file_format: 1
