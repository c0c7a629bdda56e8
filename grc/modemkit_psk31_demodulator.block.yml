id: modemkit_psk31_demodulator
label: PSK31 Demodulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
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
- label: symbols
  dtype: complex
  optional: true
- label: bits
  dtype: byte
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ -3900 <= tone <= 3900 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.psk31_demodulator(
        tone=${tone},
        variant=${variant},
        language=${language},
        both_sides=${both_sides})
  callbacks:
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_variant(${variant})
  - modemkit.live(self.${id}).set_language(${language})

documentation: >-
  Finds and decodes a PSK31 signal.


  Input: complex samples at 8 kHz and any level, with the signal at its audio frequency. freq: the
  pair (freq . Hz) sets the tone.


  events: the text, about a second behind the signal, with frequency, SNR and IMD; and a status
  each second. symbols: the phase step of each symbol, for a constellation. bits: one for each
  symbol. All three are silent without a signal.


  Tone: the signal is found up to one and a half times the baud rate either side, and followed as
  it drifts. With 0, the strongest signal is taken.


  Variant: Automatic finds that of each over, and the events name it.


  Expect English: uses the odds of letter pairs in English and in call signs, for as long as the
  text fits them.

file_format: 1
