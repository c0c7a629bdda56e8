id: modemkit_packet_modulator
label: Packet Modulator (AX.25 AFSK)
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: signal
  label: Signal
  dtype: enum
  options: [audio, iq]
  option_labels: [Audio, I/Q]
  option_attributes:
    dtype: [float, complex]
  default: audio
- id: level
  label: Level
  dtype: real
  default: '0.5'
- id: tx_delay
  label: TX Delay (s)
  dtype: real
  default: '0.3'
- id: continuous
  label: Between Bursts
  dtype: bool
  options: ['True', 'False']
  option_labels: [Zeros, No Samples]
  default: 'False'

inputs:
- domain: message
  id: pdus

outputs:
- label: out
  dtype: ${ signal.dtype }

asserts:
- ${ 0.001 <= level <= 1 }
- ${ 0 <= tx_delay <= 2.55 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.packet_modulator(
        signal='${signal}',
        level=${level},
        tx_delay=${tx_delay},
        continuous=${continuous})
  callbacks:
  - modemkit.live(self.${id}).set_level(${level})
  - modemkit.live(self.${id}).set_tx_delay(${tx_delay})

documentation: >-
  Modulates AX.25 frames as 1200 baud AFSK.


  Input: PDUs or text messages, each an AX.25 frame without flags and checksum, or a monitor line
  such as N0CALL>APRS,WIDE2-1:>Hello. Anything else is logged and dropped. Frames that wait
  together share a burst, tagged tx_sob and tx_eob.


  Output: audio, or FM as I/Q with 3 kHz of deviation, at 48 kHz.


  Level: of the peaks. TX Delay: the flags that open a burst, while the radios switch over.
  Between Bursts: choose Zeros to feed a throttle, or to add the signal to another.

file_format: 1
