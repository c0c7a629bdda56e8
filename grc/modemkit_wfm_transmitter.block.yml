id: modemkit_wfm_transmitter
label: Broadcast FM Transmitter
category: '[Modemkit]/Analog'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: signal
  label: Signal
  dtype: enum
  options: [iq, audio]
  option_labels: [I/Q, Multiplex]
  option_attributes:
    dtype: [complex, float]
  default: iq
- id: offset
  label: Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'
- id: emphasis
  label: Emphasis (us)
  dtype: real
  options: ['50', '75', '0']
  option_labels: ['50', 75 (Americas), None]
  default: '50'
- id: stereo
  label: Stereo
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  default: 'True'
- id: sound_rate
  label: Sound Rate (Hz)
  dtype: real
  default: '48000'

inputs:
- label: left
  dtype: float
- label: right
  dtype: float

outputs:
- label: out
  dtype: ${ signal.dtype }

asserts:
- ${ (125e3 if signal == 'audio' else 150e3 + 2 * abs(offset)) <= samp_rate <= 100e6 }
- ${ 0 <= emphasis <= 100 }
- ${ 1000 <= sound_rate <= 100e6 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.wfm_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        emphasis=${emphasis},
        stereo=${stereo},
        sound_rate=${sound_rate})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Sends broadcast FM. For a station with a name, use the RDS Transmitter.


  Input: left and right within ±1, at the Sound Rate. A limiter holds loud treble to the full
  deviation.


  Output: I/Q at half scale, at 150 kHz or more; or the multiplex, in which 1 is 75 kHz of
  deviation.


  Offset: the station's distance from the centre of an I/Q stream.


  Emphasis: 75 us in the Americas and South Korea, and 50 us elsewhere.

file_format: 1
