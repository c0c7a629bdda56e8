id: modemkit_hram8_modulator
label: HRAM8 Modulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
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
  dtype: float

asserts:
- ${ 8000 <= samp_rate <= 10e6 }
- ${ 50 <= base <= 300 }
- ${ 2 <= ratio <= 8 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.hram8_modulator(
        samp_rate=${samp_rate},
        base=${base},
        ratio=${ratio},
        frame_sync=${frame_sync},
        continuous=${continuous},
        end_lines=${end_lines})

documentation: >-
  Modulates messages as HRAM8.


  Input: PDUs of any bytes, or the text of a message box. They go out in order, about 55 bytes a
  second.


  Output: the published audio at the Sample Rate, with peaks under 0.4, and tx_sob and tx_eob tags
  on each burst.


  Base Frequency: the lowest of the nine tones. Level Ratio: a tone's amplitude for a 1 over that
  for a 0. Both ends must agree; the published values are 110 and 4.


  Frame Sync: adds a sync character after every 32 bytes, so that a dropout does not shift the
  bytes after it. The receiver finds it by itself; the published decoder prints it as a byte.


  Between Bursts: zeros for a sound card or anything else that must keep running; no samples for a
  file or a radio that obeys burst tags.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
