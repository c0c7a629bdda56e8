id: modemkit_psk31_transmitter
label: PSK31 Transmitter (BPSK, QPSK)
category: '[Modemkit]/Transmitters'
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
  dtype: ${ signal.dtype }
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ -3400 <= tone <= 3400 }
- ${ signal == 'iq' or tone >= 100 }
- ${ 0 <= idle <= 3600 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.psk31_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone},
        variant=${variant},
        idle=${idle},
        continuous=${continuous},
        end_lines=${end_lines})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_variant(${variant})

documentation: >-
  Sends text as PSK31, and idles while more is typed.


  Input: text, as PDUs of bytes or as the strings of a Qt message box. events: the text as it goes
  out.


  Output: audio or I/Q at any rate, with peaks at half scale.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Idle Time: how long it stays keyed, waiting for more text. Between Bursts: a sound card needs
  zeros. A new Variant ends the burst, and drops the text that was waiting.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
