id: modemkit_cohpsk_voice_receiver
label: Cohpsk Voice Receiver (FreeDV 700C)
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
- id: speech_rate
  label: Speech Rate (Hz)
  dtype: real
  default: '8000'
- id: soft_decoding
  label: Soft Decoding
  dtype: bool
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
  default: 'True'

inputs:
- label: in
  dtype: ${ signal.dtype }

outputs:
- label: speech
  dtype: float
  optional: true
- label: bits
  dtype: byte
  optional: true
- label: symbols
  dtype: complex
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1000 <= speech_rate <= 100e6 }
- ${ 800 <= tone <= 3000 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.cohpsk_voice_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone},
        mirrored=${mirrored},
        diversity=${diversity},
        speech_rate=${speech_rate},
        soft_decoding=${soft_decoding})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_mirrored(${mirrored})
  - modemkit.live(self.${id}).set_soft_decoding(${soft_decoding})

documentation: >-
  Receives FreeDV 700C digital voice.


  Input: audio or I/Q at any rate and level.


  speech: within ±1, at the Speech Rate, and only while there is a signal. bits: 56 a frame.


  symbols: 28 a frame, for a constellation. events: sync, SNR and frequency, about once a second.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Tone: the audio frequency of the signal's centre; the signal is found up to 150 Hz either side.
  Mirrored: for audio from a radio on the wrong sideband.


  Diversity: FreeDV sends every carrier twice. Without diversity the signal is half as wide, and
  FreeDV stations cannot read it.


  Soft Decoding: mends the speech of a weak signal, as the Cohpsk Source Decoder does. The bits
  output is the same either way.

file_format: 1
