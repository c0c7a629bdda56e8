id: modemkit_psk31_modulator
label: PSK31 Modulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: tone
  label: Tone (Hz)
  dtype: real
  default: '1000'
- id: variant
  label: Variant
  dtype: string
  options: [bpsk31, bpsk63, bpsk125, qpsk31, qpsk63, qpsk125]
  option_labels: [BPSK31, BPSK63, BPSK125, QPSK31, QPSK63, QPSK125]
  default: bpsk31
- id: idle
  label: Idle Time (s)
  dtype: real
  default: '30'
- id: continuous
  label: Between Bursts
  dtype: bool
  options: ['True', 'False']
  option_labels: [Zeros, No Samples]
  hide: part
  default: 'False'
- id: end_lines
  label: After a String
  dtype: bool
  options: ['True', 'False']
  option_labels: [End the Line, Add Nothing]
  hide: part
  default: 'True'

inputs:
- domain: message
  id: pdus

outputs:
- label: out
  dtype: complex
- domain: message
  id: events
  optional: true

asserts:
- ${ -3900 <= tone <= 3900 }
- ${ 0 <= idle <= 3600 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.psk31_modulator(
        tone=${tone},
        variant=${variant},
        idle=${idle},
        continuous=${continuous},
        end_lines=${end_lines})
  callbacks:
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_variant(${variant})

documentation: >-
  Modulates text as PSK31.


  Input: text, as PDUs of bytes or as the strings of a Qt message box. events: the text as it goes
  out.


  Output: complex samples at 8 kHz that peak at 0.5, with tx_sob and tx_eob tags on each burst.
  The real part is the audio.


  Idle Time: how long it stays keyed, waiting for more text. Between Bursts: a sound card needs
  zeros. A new Variant ends the burst, and drops the text that was waiting.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
