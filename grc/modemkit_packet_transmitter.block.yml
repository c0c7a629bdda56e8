id: modemkit_packet_transmitter
label: Packet Transmitter (APRS, AX.25)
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
  label: Carrier Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'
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
- ${ 5200 <= samp_rate <= 100e6 }
- ${ signal == 'audio' or abs(offset) + 5200 <= samp_rate / 2 }
- ${ 0.001 <= level <= 1 }
- ${ 0 <= tx_delay <= 2.55 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.packet_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        level=${level},
        tx_delay=${tx_delay},
        continuous=${continuous})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_level(${level})
  - modemkit.live(self.${id}).set_tx_delay(${tx_delay})

documentation: >-
  Sends AX.25 packet radio and APRS at 1200 baud. It does not wait for a clear channel.


  Input: PDUs or text messages, each an AX.25 frame without flags and checksum, or a monitor line
  such as N0CALL>APRS,WIDE2-1:>Hello. Anything else is logged and dropped. Frames that wait
  together share a burst, tagged tx_sob and tx_eob.


  Output: audio for an FM radio, or FM as I/Q with 3 kHz of deviation, at any rate.


  Carrier Offset: the distance from the centre of an I/Q stream to the channel.


  Level: of the peaks. TX Delay: the flags that open a burst, while the radios switch over.
  Between Bursts: choose Zeros to feed a throttle, or to add the signal to another.

file_format: 1
