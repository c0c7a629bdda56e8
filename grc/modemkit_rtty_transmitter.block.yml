id: modemkit_rtty_transmitter
label: RTTY Transmitter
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
  dtype: ${ signal.dtype }

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ abs(tone) + shift / 2 <= 3400 }
- ${ signal == 'iq' or tone - shift / 2 >= 100 }
- ${ 40 <= baud <= 110 }
- ${ 50 <= shift <= 1000 }
- ${ 0 <= idle <= 3600 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rtty_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone},
        baud=${baud},
        shift=${shift},
        reverse=${reverse},
        idle=${idle},
        continuous=${continuous},
        end_lines=${end_lines})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_baud(${baud})
  - modemkit.live(self.${id}).set_shift(${shift})
  - modemkit.live(self.${id}).set_reverse(${reverse})

documentation: >-
  Sends text as RTTY, and diddles while more is typed.


  Input: text, as PDUs of bytes or as the strings of a Qt message box. Letters go out as capitals. A
  message with a character that Baudot lacks is refused.


  Output: audio or I/Q at any rate, with peaks at half scale.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Tone: midway between mark and space. Amateurs put mark on the higher radio frequency.


  Idle Time: how long it stays keyed, waiting for more text. Between Bursts: a sound card needs
  zeros.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
