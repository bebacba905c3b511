# SPDX-License-Identifier: GPL-3.0-or-later
add_library(libdsc SHARED
    dsp/carrier_canceller.cc
    dsp/carrier_exciser.cc
    dsp/carrier_sense.cc
    dsp/channel_selector.cc
    dsp/discriminator.cc
    dsp/fading_gain.cc
    dsp/fft.cc
    dsp/fir_kernel.cc
    dsp/fm_demodulator.cc
    dsp/fsk_waveform.cc
    dsp/impulse_blanker.cc
    dsp/limiter.cc
    dsp/mixer.cc
    dsp/neighbour_filter.cc
    dsp/noise_weighers.cc
    dsp/notch.cc
    dsp/panorama.cc
    dsp/power_steps.cc
    dsp/resampler.cc
    dsp/samples.cc
    dsp/short_time_spectrum.cc
    dsp/spectrum.cc
    dsp/statistics.cc
    dsp/tone_detector.cc
    format/ais.cc
    format/call_from_json.cc
    format/call_json.cc
    format/csv.cc
    format/csv_reader.cc
    format/directory.cc
    format/directory_rows.cc
    format/entry_format.cc
    format/expansion_json.cc
    format/field_meaning.cc
    format/field_text.cc
    format/incident_format.cc
    format/json.cc
    format/list_columns.cc
    format/nmea.cc
    format/operation_format.cc
    format/places_file.cc
    format/printout.cc
    format/sitrep.cc
    format/sitrep_draft.cc
    format/text_file.cc
    format/time.cc
    format/yadd.cc
    logbook/database.cc
    logbook/digest.cc
    logbook/entry.cc
    logbook/entry_row.cc
    logbook/indexes.cc
    logbook/logbook.cc
    logbook/page_reader.cc
    logbook/salvage.cc
    logbook/stored_event.cc
    logbook/verify.cc
    logbook/wire_form.cc
    protocol/band.cc
    protocol/call.cc
    protocol/channel.cc
    protocol/countries.cc
    protocol/expansion.cc
    protocol/frame.cc
    protocol/identity.cc
    protocol/layout.cc
    protocol/layout_table.cc
    protocol/position.cc
    protocol/rules.cc
    protocol/symbols.cc
    protocol/typed_channel.cc
    protocol/typed_position.cc
    protocol/typed_time.cc
    protocol/vocabulary.cc
    radio/address.cc
    radio/device_settings.cc
    radio/driver_turn.cc
    radio/drivers.cc
    radio/forbidden_bands.cc
    radio/guard.cc
    radio/keyer.cc
    radio/planner.cc
    radio/profile.cc
    radio/radio.cc
    radio/radio_transmit.cc
    radio/reader.cc
    radio/rigctld_keyer.cc
    radio/rtl_tcp.cc
    radio/sample_ring.cc
    radio/serial_keyer.cc
    radio/signal_check.cc
    radio/sound_card.cc
    radio/sound_output.cc
    radio/sources.cc
    radio/transceiver.cc
    radio/udp_audio.cc
    recording/container_reader.cc
    recording/decode.cc
    recording/ffmpeg.cc
    recording/file_name.cc
    recording/input_file.cc
    recording/listeners.cc
    recording/message_merger.cc
    recording/mirrored_receivers.cc
    recording/mp3_reader.cc
    recording/raw_reader.cc
    recording/recording.cc
    recording/sample_format.cc
    recording/sample_stream.cc
    recording/sdriq_reader.cc
    recording/service_listeners.cc
    recording/sigmf_archive.cc
    recording/sigmf_reader.cc
    recording/sigmf_writer.cc
    recording/sound_file.cc
    recording/wav_reader.cc
    recording/why_nothing.cc
    service/message.cc
    service/table.cc
    station/alarms.cc
    station/broadcasts.cc
    station/channel_access.cc
    station/collator.cc
    station/exchanges.cc
    station/frequencies.cc
    station/geodesy.cc
    station/incident_beacons.cc
    station/incident_book.cc
    station/incident_particulars.cc
    station/incident_parts.cc
    station/incident_update.cc
    station/incidents.cc
    station/operation.cc
    station/procedures.cc
    station/transmissions.cc
    station/vessels.cc
)
# A folder with a service.cc is a service, and all of it is built.
file(GLOB rows CONFIGURE_DEPENDS */service.cc)
foreach(row ${rows})
    cmake_path(GET row PARENT_PATH folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
    target_sources(libdsc PRIVATE ${sources})
endforeach()

set_target_properties(libdsc PROPERTIES OUTPUT_NAME dsc)
# Loops become vector code only if sums, roots and complex products need not watch for NaN or errno.
target_compile_options(libdsc PRIVATE -fno-math-errno -fno-trapping-math
                                      $<$<CXX_COMPILER_ID:GNU>:-fcx-fortran-rules>)
# ThreadSanitizer would make this too slow for any radio, and it shares nothing between threads.
set_source_files_properties(dsp/fir_kernel.cc PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread)
# FFmpeg is loaded only when a file needs it, so its headers are all that the build takes.
target_include_directories(libdsc SYSTEM PRIVATE ${ffmpeg_INCLUDE_DIRS})
dsc_install_library(libdsc dsc dsc ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(libdsc
    PUBLIC nlohmann_json::nlohmann_json
    PRIVATE fmt::fmt spdlog::spdlog SQLite::SQLite3 SoapySDR ${LIQUID_LIBRARY}
            ALSA::ALSA Boost::headers Threads::Threads
            PkgConfig::volk PkgConfig::fftw ${FFTW_THREADS_LIBRARY} PkgConfig::archive
            PkgConfig::geographic
            PkgConfig::sodium PkgConfig::sndfile PkgConfig::mpg123 ${CMAKE_DL_LIBS})
