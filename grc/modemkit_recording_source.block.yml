id: modemkit_recording_source
label: Recording Source (WAV, MP3, I/Q)
category: '[Modemkit]/Sources'
flags: [python]

parameters:
- id: path
  label: File
  dtype: file_open
  default: ''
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
  label: Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'
- id: file_rate
  label: File's Rate (Hz)
  dtype: real
  hide: part
  default: '0'
- id: demo
  label: Demo With No File
  dtype: string
  options: [cohpsk, hram8, morse, packet, psk31, rds, rtty]
  hide: ${ 'part' if path else 'none' }
  default: psk31

outputs:
- label: out
  dtype: ${ signal.dtype }

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ file_rate >= 0 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.recording_source(
        path=${path},
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        file_rate=${file_rate},
        demo=${demo})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Plays a recording once, as fast as it is taken: WAV, FLAC, Ogg, MP3, SigMF, or bare I/Q such as
  .cu8 and .cf32. With no File, it repeats a mode's demo signal.


  Output: audio or I/Q at the Sample Rate, whatever the file's own rate is. Stereo audio is mixed.


  Offset: what lies this far from the centre of the file comes out at 0 Hz.


  File's Rate: only for a file whose header and name do not tell it; otherwise 0.

file_format: 1
