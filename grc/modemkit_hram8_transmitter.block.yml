id: modemkit_hram8_transmitter
label: HRAM8 Transmitter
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
- id: base
  label: Base Frequency (Hz)
  dtype: real
  default: '110'
- id: ratio
  label: Level Ratio
  dtype: real
  hide: part
  default: '4'
- id: frame_sync
  label: Frame Sync
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  default: 'False'
- id: continuous
  label: Between Bursts
  dtype: bool
  options: ['True', 'False']
  option_labels: [Zeros, No Samples]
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
- ${ 50 <= base <= 300 }
- ${ 2 <= ratio <= 8 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.hram8_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        base=${base},
        ratio=${ratio},
        frame_sync=${frame_sync},
        continuous=${continuous},
        end_lines=${end_lines})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Sends bytes as HRAM8.


  Input: PDUs of any bytes, or the text of a message box. They go out in order, about 55 bytes a
  second.


  Output: audio or single-sideband I/Q at any rate, with peaks under half scale.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Base Frequency: the lowest of the nine tones. Level Ratio: a tone's amplitude for a 1 over that
  for a 0. Both ends must agree; the published values are 110 and 4.


  Frame Sync: adds a sync character after every 32 bytes, so that a dropout does not shift the
  bytes after it. The receiver finds it by itself; the published decoder prints it as a byte.


  Between Bursts: zeros for a sound card or anything else that must keep running; no samples for a
  file or a radio that obeys burst tags.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
