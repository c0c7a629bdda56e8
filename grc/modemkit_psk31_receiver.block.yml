id: modemkit_psk31_receiver
label: PSK31 Receiver (BPSK, QPSK)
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
- id: variant
  label: Variant
  dtype: string
  options: [auto, bpsk31, bpsk63, bpsk125, qpsk31, qpsk63, qpsk125]
  option_labels: [Automatic, BPSK31, BPSK63, BPSK125, QPSK31, QPSK63, QPSK125]
  default: bpsk31
- id: language
  label: Expect English
  dtype: bool
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
  default: 'True'
- id: sound
  label: Sound Output
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  hide: part
  default: 'True'

inputs:
- label: in
  dtype: ${ signal.dtype }
- domain: message
  id: freq
  optional: true

outputs:
- label: symbols
  dtype: complex
  optional: true
- label: bits
  dtype: byte
  optional: true
- label: sound
  dtype: float
  optional: true
  hide: ${ not sound }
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
    modemkit.psk31_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone},
        variant=${variant},
        language=${language},
        sound=${sound})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_variant(${variant})
  - modemkit.live(self.${id}).set_language(${language})

documentation: >-
  Receives PSK31 text.


  Input: audio or I/Q at any rate and level. freq: connect a Qt frequency or waterfall sink that
  shows the input, centred on 0 Hz, and double-click a signal to tune to it.


  events: the text, about a second behind the signal, with frequency, SNR and IMD; and a status
  each second. symbols: the phase step of each symbol, for a constellation. bits: one for each
  symbol. All three are silent without a signal.


  sound: the sideband's audio at 8 kHz and a steady level.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Tone: the signal is found up to one and a half times the baud rate either side, and followed as
  it drifts. With 0, the strongest signal is taken.


  Variant: Automatic finds that of each over, and the events name it.


  Expect English: uses the odds of letter pairs in English and in call signs, for as long as the
  text fits them.

file_format: 1
