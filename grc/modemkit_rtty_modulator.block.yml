id: modemkit_rtty_modulator
label: RTTY Modulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: tone
  label: Tone (Hz)
  dtype: real
  default: '1500'
- id: baud
  label: Speed (Baud)
  dtype: real
  default: '45.45'
- id: shift
  label: Shift (Hz)
  dtype: real
  default: '170'
- id: reverse
  label: Mark
  dtype: bool
  options: ['True', 'False']
  option_labels: [Lower Tone, Higher Tone]
  default: 'False'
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

asserts:
- ${ -3900 <= tone <= 3900 }
- ${ 40 <= baud <= 110 }
- ${ 50 <= shift <= 1000 }
- ${ 0 <= idle <= 3600 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rtty_modulator(
        tone=${tone},
        baud=${baud},
        shift=${shift},
        reverse=${reverse},
        idle=${idle},
        continuous=${continuous},
        end_lines=${end_lines})
  callbacks:
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_baud(${baud})
  - modemkit.live(self.${id}).set_shift(${shift})
  - modemkit.live(self.${id}).set_reverse(${reverse})

documentation: >-
  Modulates text as RTTY.


  Input: text, as PDUs of bytes or as the strings of a Qt message box. Letters go out as capitals. A
  message with a character that Baudot lacks is refused.


  Output: complex samples at 8 kHz that peak at 0.5, with tx_sob and tx_eob tags on each burst.
  The real part is the audio.


  Tone: midway between mark and space. Amateurs put mark on the higher radio frequency.


  Idle Time: how long it stays keyed, waiting for more text. Between Bursts: a sound card needs
  zeros.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
