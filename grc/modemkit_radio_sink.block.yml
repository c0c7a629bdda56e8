id: modemkit_radio_sink
label: Radio Sink
category: '[Modemkit]/Radios'
flags: [python, throttle]

parameters:
- id: device
  label: Radio
  dtype: string
  options: [hackrf, rad1o]
  default: hackrf
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: freq
  label: Frequency (Hz)
  dtype: real
  default: freq
- id: gains
  label: Gains
  dtype: string
  default: ''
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
- id: time_limit
  label: Time Limit (s)
  dtype: real
  default: '180'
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
- label: in
  dtype: complex
- domain: message
  id: cmd
  optional: true

asserts:
- ${ freq > 0 }
- ${ -1000 <= ppm <= 1000 }
- ${ time_limit >= 0 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.radio_sink(
        device=${device},
        samp_rate=${samp_rate},
        freq=${freq},
        gains=${gains},
        ppm=${ppm},
        bias_tee=${bias_tee},
        time_limit=${time_limit},
        backend='${backend}',
        aside=${aside})
  callbacks:
  - modemkit.live(self.${id}).set_freq(${freq})
  - modemkit.live(self.${id}).set_gains(${gains})

documentation: >-
  Transmits with a radio, which needs a licence. The radio is keyed for each burst, which ends at a
  tx_eob tag, when the input pauses or, if it has no tags, after a second of zeros. Every burst goes
  out whole, and I and Q are held within ±1.


  Input: I/Q centred on the Frequency. cmd: a dictionary with freq or gain, or the pair that a
  click on a Qt sink sends.


  Radio: hackrf or rad1o, through the Back End; or soapy:ARGS or osmosdr:ARGS.


  Gains: VGA is 0 to 47 dB. The amplifier stays off unless AMP=14 is given.


  Time Limit: the stream ends if one burst lasts this long; 0 for never.


  Tune Aside: the radio is tuned this far below the Frequency and a mixer makes up for it. It leaks
  a carrier there. None is 0, which keeps the leak in the signal's own channel.

file_format: 1
