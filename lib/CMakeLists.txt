add_library(libdsc SHARED
    format/call_from_json.cc
    format/call_json.cc
    format/csv.cc
    format/entry_format.cc
    format/expansion_json.cc
    format/field_text.cc
    format/json.cc
    format/nmea.cc
    format/printout.cc
    format/text_file.cc
    format/time.cc
    logbook/database.cc
    logbook/logbook.cc
    logbook/stored_event.cc
    modem/call_merger.cc
    modem/carrier_canceller.cc
    modem/carrier_log.cc
    modem/channel_selector.cc
    modem/coherent/acquisition.cc
    modem/coherent/attempt_memory.cc
    modem/coherent/call_reader.cc
    modem/coherent/demodulator.cc
    modem/coherent/fitter.cc
    modem/coherent/levels.cc
    modem/coherent/listener.cc
    modem/coherent/replica.cc
    modem/coherent/scanner.cc
    modem/coherent/slot_matcher.cc
    modem/coherent/trellis.cc
    modem/combined_receiver.cc
    modem/deframer.cc
    modem/discriminator_receiver.cc
    modem/ecc_posterior.cc
    modem/fft.cc
    modem/fir_kernel.cc
    modem/fm_demodulator.cc
    modem/frame_search.cc
    modem/frame_shapes.cc
    modem/fsk_receiver.cc
    modem/impulse_blanker.cc
    modem/mixer.cc
    modem/modulator.cc
    modem/notch.cc
    modem/phasing_detector.cc
    modem/receiver.cc
    modem/resampler.cc
    modem/samples.cc
    modem/searching_receiver.cc
    modem/signal_finder.cc
    modem/spectrum.cc
    modem/test_signal.cc
    modem/tone_detector.cc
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
    protocol/typed_position.cc
    protocol/vocabulary.cc
    radio/drivers.cc
    radio/radio.cc
    recording/decode.cc
    recording/file_name.cc
    recording/input_file.cc
    recording/level_watch.cc
    recording/listeners.cc
    recording/mp3_reader.cc
    recording/raw_reader.cc
    recording/recording.cc
    recording/sample_format.cc
    recording/sample_stream.cc
    recording/sigmf_archive.cc
    recording/sigmf_reader.cc
    recording/sigmf_writer.cc
    recording/sound_file.cc
    recording/wav_reader.cc
    station/incidents.cc
    station/procedures.cc
)
set_target_properties(libdsc PROPERTIES OUTPUT_NAME dsc)
# Loops become vector code only if sums, roots and complex products need not watch for NaN or errno.
target_compile_options(libdsc PRIVATE -fno-math-errno -fno-trapping-math
                                      $<$<CXX_COMPILER_ID:GNU>:-fcx-fortran-rules>)
target_include_directories(libdsc PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(libdsc
    PUBLIC nlohmann_json::nlohmann_json
    PRIVATE fmt::fmt spdlog::spdlog SQLite::SQLite3 SoapySDR ${LIQUID_LIBRARY}
            PkgConfig::fftw ${FFTW_THREADS_LIBRARY} PkgConfig::archive
            PkgConfig::sndfile PkgConfig::mpg123 ${CMAKE_DL_LIBS})
