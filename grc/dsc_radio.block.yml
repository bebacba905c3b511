id: dsc_radio
label: DSC Radio
category: '[DSC]'
flags: [python]

parameters:
-   id: device
    label: Device
    dtype: string
    default: driver=rtlsdr
-   id: frequency_hz
    label: Channel (Hz)
    dtype: real
    default: 156.525e6
-   id: sample_rate_hz
    label: Sample Rate (Hz)
    dtype: real
    default: 1.2e6
-   id: tuning_offset_hz
    label: Tuning Offset (Hz)
    dtype: real
    default: 110e3
-   id: gain_db
    label: Gain (dB)
    dtype: real
    default: 30
-   id: ppm
    label: Crystal Error (ppm)
    dtype: real
    default: 0
    hide: part
-   id: transmit
    label: Transmit
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['Off', 'Allowed']
-   id: transmit_gain_db
    label: Transmit Gain (dB)
    dtype: real
    default: 0
    hide: ${ 'none' if transmit else 'all' }

inputs:
-   domain: message
    id: burst
    optional: true

outputs:
-   domain: stream
    dtype: complex
    optional: true
-   domain: message
    id: status
    optional: true

asserts:
- ${ 'driver=' in device }
- ${ sample_rate_hz >= 48000 }
- ${ abs(tuning_offset_hz) <= sample_rate_hz / 2 - 12500 }

templates:
    imports: from gnuradio import dsc
    make: |-
        dsc.radio(${device}, ${frequency_hz}, sample_rate_hz=${sample_rate_hz},
            tuning_offset_hz=${tuning_offset_hz}, gain_db=${gain_db}, ppm=${ppm},
            transmit=${transmit}, transmit_gain_db=${transmit_gain_db})

documentation: |-
    A SoapySDR radio. It receives, and if allowed it transmits each burst from a DSC Modulator of
    the same sample rate. It is keyed only while it sends one.

    Device: driver=rtlsdr, driver=hackrf, or the simulator, driver=dscsim,play=FILE,record=STEM.

    Tuning Offset: the receiver is tuned this far above the channel, to keep its DC spike out of it.
    Give the DSC Channel Selector the same figure with a minus sign.

    The status output says of each burst whether it was sent.

    Transmitting needs a licence.

file_format: 1
