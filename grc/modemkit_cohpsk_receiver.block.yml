id: modemkit_cohpsk_receiver
label: Cohpsk Receiver (FreeDV Modem)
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
  label: Tone (Hz)
  dtype: real
  default: '1500'
- id: mirrored
  label: Mirrored
  dtype: bool
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
  default: 'False'
- id: diversity
  label: Diversity
  dtype: bool
  options: ['True', 'False']
  option_labels: [On (14 Carriers), Off (7 Carriers)]
  default: 'True'
- id: soft
  label: Bits
  dtype: enum
  options: ['False', 'True']
  option_labels: [Hard, Soft]
  option_attributes:
    dtype: [byte, float]
  default: 'False'

inputs:
- label: in
  dtype: ${ signal.dtype }

outputs:
- label: bits
  dtype: ${ soft.dtype }
  optional: true
- label: symbols
  dtype: complex
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 800 <= tone <= 3000 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.cohpsk_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone},
        mirrored=${mirrored},
        diversity=${diversity},
        soft=${soft})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_mirrored(${mirrored})

documentation: >-
  Receives the bits of a cohpsk (FreeDV 700C) signal. For speech, use the Cohpsk Voice Receiver.


  Input: audio or I/Q at any rate and level.


  bits: 56 a frame, for frames in sync only. Hard bits are bytes of 0 or 1; soft bits are
  log-likelihood ratios, positive for 1.


  symbols: 28 a frame, for a constellation. events: sync, SNR and frequency, about once a second.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Tone: the audio frequency of the signal's centre; the signal is found up to 150 Hz either side.
  Mirrored: for audio from a radio on the wrong sideband.


  Diversity: FreeDV sends every carrier twice. Without diversity the signal is half as wide, and
  FreeDV stations cannot read it.

file_format: 1
