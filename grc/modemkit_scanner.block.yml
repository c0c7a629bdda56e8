id: modemkit_scanner
label: Scanner
category: '[Modemkit]/Receivers'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: low
  label: From (Hz)
  dtype: real
  default: '87.5e6'
- id: high
  label: To (Hz)
  dtype: real
  default: '108e6'
- id: resolution
  label: Resolution (Hz)
  dtype: real
  default: '0'
- id: threshold
  label: Threshold (dB)
  dtype: real
  default: '6'
- id: dwell
  label: Dwell (s)
  dtype: real
  hide: part
  default: '0'
- id: settle
  label: Settling Time (s)
  dtype: real
  hide: part
  default: '0.1'
- id: sweeps
  label: Sweeps
  dtype: int
  hide: part
  default: '0'
- id: centre
  label: Fixed Centre (Hz)
  dtype: raw
  hide: part
  default: None
- id: passband
  label: IF Filter (Hz)
  dtype: real
  hide: part
  default: '0'

inputs:
- label: in
  dtype: complex

outputs:
- domain: message
  id: cmd
  optional: true
- domain: message
  id: spectrum
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ low < high }
- ${ 1 <= threshold <= 100 }
- ${ 0 <= dwell <= 3600 }
- ${ 0 <= settle <= 60 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.scanner(
        samp_rate=${samp_rate},
        low=${low},
        high=${high},
        resolution=${resolution},
        threshold=${threshold},
        dwell=${dwell},
        settle=${settle},
        sweeps=${sweeps},
        centre=${centre},
        passband=${passband})
  callbacks:
  - modemkit.live(self.${id}).set_threshold(${threshold})

documentation: >-
  Sweeps a radio over a range wider than its bandwidth, and finds the signals in it.


  Input: the radio's I/Q, straight from its source. In a Radio Source, set Tune Aside to 0.


  cmd: connect it to the radio's command port. spectrum: a PDU of floats for each sweep, in dBFS,
  with start and step in Hz. events: a spot for each signal in each sweep, with freq, width, level
  and snr.


  Resolution: the widest that a bin may be; 0 gives at least 2048 across the range. Threshold: of
  a signal over the noise. Dwell: on each tuning; 0 picks one. Settling Time: discarded after each
  retune, besides what is queued. Sweeps: 0 for no end.


  Fixed Centre: for a stream that cannot be tuned, such as a file, its centre frequency. None for
  a radio. IF Filter: the width of an SDRplay's, so that nothing beyond it is kept; otherwise 0.

file_format: 1
