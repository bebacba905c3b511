add_library(dsc-common STATIC
    common/config.cc
    common/data_folder.cc
    common/endpoint.cc
    common/log_query.cc
    common/program.cc
)
target_include_directories(dsc-common PUBLIC common)
target_compile_definitions(dsc-common PUBLIC DSC_VERSION="${PROJECT_VERSION}")
target_link_libraries(dsc-common
    PUBLIC libdsc fmt::fmt spdlog::spdlog PkgConfig::sodium
    PRIVATE PkgConfig::toml)

add_executable(dsc
    dsc/decode.cc
    dsc/doctor.cc
    dsc/encode.cc
    dsc/listings.cc
    dsc/log.cc
    dsc/main.cc
    dsc/operate.cc
    dsc/ordered_output.cc
    dsc/record.cc
    dsc/spectrogram.cc
    dsc/station_client.cc
    dsc/station_verbs.cc
)
target_link_libraries(dsc PRIVATE dsc-common Boost::headers CLI11::CLI11 PkgConfig::cairo Threads::Threads)

add_executable(dsc-station
    dsc-station/alarm_board.cc
    dsc-station/api.cc
    dsc-station/api/calls.cc
    dsc-station/api/incidents.cc
    dsc-station/api/request.cc
    dsc-station/api/watch.cc
    dsc-station/channel_watch.cc
    dsc-station/daemon.cc
    dsc-station/dispatcher.cc
    dsc-station/http_server.cc
    dsc-station/journal.cc
    dsc-station/main.cc
    dsc-station/printout.cc
    dsc-station/radio_thread.cc
    dsc-station/recorder.cc
    dsc-station/spooler.cc
    dsc-station/station.cc
)
target_link_libraries(dsc-station PRIVATE dsc-common Boost::headers CLI11::CLI11 Threads::Threads)

# libdsc looks for the simulator here, beside itself.
add_library(dscsim MODULE
    simulator/air_recorder.cc
    simulator/device.cc
    simulator/inbox.cc
    simulator/outbox.cc
    simulator/playback.cc
)
set_target_properties(dscsim PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/SoapySDR/modules${SOAPY_SDR_ABI_VERSION})
target_link_libraries(dscsim PRIVATE libdsc SoapySDR fmt::fmt)
