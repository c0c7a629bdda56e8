id: modemkit_radio_source
label: Radio Source
category: '[Modemkit]/Radios'
flags: [python, throttle]

parameters:
- id: device
  label: Radio
  dtype: string
  options: [rtlsdr, hackrf, rad1o, sdrplay, 'rtltcp:localhost:1234']
  default: rtlsdr
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: freq
  label: Frequency (Hz)
  dtype: real
  default: '100e6'
- id: gains
  label: Gains
  dtype: string
  default: ''
- id: agc
  label: AGC
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  hide: part
  default: 'False'
- id: ppm
  label: Crystal Error (ppm)
  dtype: real
  hide: part
  default: '0'
- id: bias_tee
  label: Bias Tee
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  hide: part
  default: 'False'
- id: direct_sampling
  label: Direct Sampling
  dtype: enum
  options: [None, "'off'", "'i'", "'q'"]
  option_labels: [Unchanged, 'Off', I Branch, Q Branch]
  hide: part
  default: None
- id: backend
  label: Back End
  dtype: enum
  options: [soapy, osmosdr]
  option_labels: [gr-soapy, gr-osmosdr]
  default: soapy
- id: aside
  label: Tune Aside (Hz)
  dtype: raw
  hide: part
  default: None

inputs:
- domain: message
  id: cmd
  optional: true

outputs:
- label: out
  dtype: complex

asserts:
- ${ -1000 <= ppm <= 1000 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.radio_source(
        device=${device},
        samp_rate=${samp_rate},
        freq=${freq},
        gains=${gains},
        agc=${agc},
        ppm=${ppm},
        bias_tee=${bias_tee},
        direct_sampling=${direct_sampling},
        backend='${backend}',
        aside=${aside})
  callbacks:
  - modemkit.live(self.${id}).set_freq(${freq})
  - modemkit.live(self.${id}).set_gains(${gains})
  - modemkit.live(self.${id}).set_agc(${agc})

documentation: >-
  Receives from a radio, with every setting checked against what it can do.


  Output: I/Q centred on the Frequency.


  Input cmd: a dictionary with freq or gain, or the pair that a click on a Qt sink sends.


  Radio: hackrf, rad1o, rtlsdr or sdrplay, through the Back End; or soapy:ARGS, osmosdr:ARGS or
  rtltcp:HOST:PORT.


  Gains: stages by name, as in LNA=24,VGA=20. A number alone sets the main stage.


  Tune Aside: the radio is tuned this far below the Frequency and a mixer makes up for it, which
  keeps its centre spike off the signal. None picks a distance.

file_format: 1
