add_library(gnuradio-dsc SHARED
    lib/burst_player_impl.cc
    lib/call_sinks.cc
    lib/channel_selector_impl.cc
    lib/decoder_impl.cc
    lib/encoder_impl.cc
    lib/fm_demodulator_impl.cc
    lib/message_tap_impl.cc
    lib/messages.cc
    lib/modulator_impl.cc
    lib/radio_impl.cc
)
set_target_properties(gnuradio-dsc PROPERTIES DEFINE_SYMBOL gnuradio_dsc_EXPORTS)
dsc_install_library(gnuradio-dsc gnuradio-dsc gnuradio ${CMAKE_CURRENT_SOURCE_DIR}/include)
target_link_libraries(gnuradio-dsc PUBLIC libdsc gnuradio::gnuradio-runtime)
