add_library(dsc-common STATIC
    common/config.cc
    common/data_folder.cc
    common/endpoint.cc
    common/program.cc
)
target_include_directories(dsc-common PUBLIC common)
target_compile_definitions(dsc-common PUBLIC DSC_VERSION="${PROJECT_VERSION}")
target_link_libraries(dsc-common
    PUBLIC libdsc fmt::fmt spdlog::spdlog PkgConfig::sodium
    PRIVATE PkgConfig::toml)

add_executable(dsc
    dsc/decode.cc
    dsc/encode.cc
    dsc/main.cc
    dsc/operate.cc
    dsc/ordered_output.cc
    dsc/record.cc
    dsc/spectrogram.cc
    dsc/station_client.cc
)
target_link_libraries(dsc PRIVATE dsc-common Boost::headers CLI11::CLI11 PkgConfig::cairo Threads::Threads)

add_executable(dsc-station
    dsc-station/api.cc
    dsc-station/daemon.cc
    dsc-station/http_server.cc
    dsc-station/main.cc
    dsc-station/printout_file.cc
    dsc-station/site.cc
    dsc-station/station.cc
)
target_link_libraries(dsc-station PRIVATE dsc-common gnuradio-dsc Boost::headers CLI11::CLI11)

# libdsc looks for the simulator here, beside itself.
add_library(dscsim MODULE
    simulator/air_recorder.cc
    simulator/device.cc
    simulator/playback.cc
)
set_target_properties(dscsim PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/SoapySDR/modules${SOAPY_SDR_ABI_VERSION})
target_link_libraries(dscsim PRIVATE libdsc SoapySDR fmt::fmt)
