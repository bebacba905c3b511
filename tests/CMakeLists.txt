# SPDX-License-Identifier: GPL-3.0-or-later
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(benchmark REQUIRED)
include(GoogleTest)

add_executable(dsc-tests
    beacon/notice_test.cc
    dsp/carrier_exciser_test.cc
    dsp/fading_gain_test.cc
    dsp/interference_test.cc
    dsp/library_test.cc
    dsp/neighbour_filter_test.cc
    dsp/noise_weighers_test.cc
    dsp/panorama_test.cc
    dsp/resampler_test.cc
    dsp/statistics_test.cc
    dsp/vectorised_test.cc
    format/call_json_test.cc
    format/directory_test.cc
    format/list_test.cc
    format/nmea_test.cc
    format/printout_test.cc
    format/sitrep_test.cc
    format/text_test.cc
    format/yadd_test.cc
    logbook/logbook_test.cc
    main.cc
    modem/call_merger_test.cc
    modem/coherent_test.cc
    modem/ecc_posterior_test.cc
    modem/frame_search_test.cc
    modem/receiver_test.cc
    navtex/places_test.cc
    navtex/schedule_test.cc
    navtex/service_test.cc
    navtex/telex_form_test.cc
    navtex/timing_search_test.cc
    protocol/call_property_test.cc
    protocol/call_test.cc
    protocol/frame_test.cc
    protocol/identity_test.cc
    protocol/position_test.cc
    protocol/rules_test.cc
    protocol/typed_test.cc
    radio/burst_end_test.cc
    radio/drivers_test.cc
    radio/radio_test.cc
    radio/reader_test.cc
    radio/tuning_test.cc
    station/alarms_test.cc
    station/beacons_test.cc
    station/broadcasts_test.cc
    station/channel_access_test.cc
    station/exchanges_test.cc
    station/incident_book_test.cc
    station/incidents_test.cc
    station/operation_test.cc
    voice/alarm_detector_test.cc
    voice/channels_test.cc
    voice/sideband_receiver_test.cc
    voice/speech_modulator_test.cc
    voice/spoken_form_test.cc
)
target_include_directories(dsc-tests PRIVATE . ../lib)
# The work is done in libdsc, so optimising the tests would only slow the build.
target_compile_options(dsc-tests PRIVATE -O0)
target_link_libraries(dsc-tests PRIVATE libdsc GTest::gmock rapidcheck fmt::fmt SoapySDR
                                        SQLite::SQLite3 PkgConfig::volk ${LIQUID_LIBRARY})
gtest_discover_tests(dsc-tests DISCOVERY_MODE PRE_TEST)

if(DSC_DAEMON)
    target_sources(dsc-tests PRIVATE daemon/pager_test.cc daemon/reach_property_test.cc)
    target_link_libraries(dsc-tests PRIVATE dsc-station-log)
endif()

if(TARGET gnuradio-dsc)
    target_sources(dsc-tests PRIVATE blocks/radio_block_test.cc)
    target_link_libraries(dsc-tests PRIVATE gnuradio-dsc)
endif()

add_executable(dsc-benchmarks benchmarks/library_benchmark.cc benchmarks/modem_benchmark.cc)
target_include_directories(dsc-benchmarks PRIVATE ../lib)
target_link_libraries(dsc-benchmarks PRIVATE libdsc benchmark::benchmark_main PkgConfig::volk
                                             ${LIQUID_LIBRARY})

add_executable(dsc-fill-logbook benchmarks/fill_logbook.cc)
target_link_libraries(dsc-fill-logbook PRIVATE libdsc)

add_executable(dsc-read-ais tools/read_ais.cc)
target_compile_options(dsc-read-ais PRIVATE -O0)
target_link_libraries(dsc-read-ais PRIVATE libdsc)

# Preloaded in place of librtlsdr and libhackrf, beneath Debian's own SoapySDR modules.
add_library(dsc-stand-in MODULE stand_in/bench.cc stand_in/hackrf.cc stand_in/rtlsdr.cc)
target_link_libraries(dsc-stand-in PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

# The same dongle for Debian's rtl_tcp, which cannot load a sanitizer.
add_library(dsc-plain-stand-in MODULE stand_in/bench.cc stand_in/rtlsdr.cc)
target_compile_options(dsc-plain-stand-in PRIVATE -fno-sanitize=all)
target_link_options(dsc-plain-stand-in PRIVATE -fno-sanitize=all)
target_link_libraries(dsc-plain-stand-in PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(dsc-stand-in dsc-plain-stand-in)

add_library(dsc-serial-lines MODULE stand_in/serial_lines.cc)

# Preloaded, it stands for a librtlsdr that knows the Blog V4.
file(CONFIGURE OUTPUT knows_v4.c CONTENT "const char known_product[] = \"Blog V4\";\n")
add_library(librtlsdr-of-v4 MODULE ${CMAKE_CURRENT_BINARY_DIR}/knows_v4.c)
set_target_properties(librtlsdr-of-v4 PROPERTIES PREFIX "")

# The table of services with one row more, and that row's folder. Preloaded, it takes the place of
# libdsc's table, and every program is otherwise as it was built.
set(table_file ${PROJECT_SOURCE_DIR}/lib/service/table.cc)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table_file})
file(READ ${table_file} table)
string(REPLACE "voice_service()," "voice_service(), bell_service()," table "${table}")
file(CONFIGURE OUTPUT table.cc CONTENT "#include \"bell/service.h\"\n${table}" @ONLY)
add_library(dsc-with-bell MODULE ${CMAKE_CURRENT_BINARY_DIR}/table.cc service/bell/service.cc)
target_include_directories(dsc-with-bell PRIVATE service ../lib/service)
target_link_libraries(dsc-with-bell PRIVATE libdsc fmt::fmt)

add_subdirectory(fuzz)

add_library(dsc::dsc ALIAS libdsc)
add_subdirectory(../examples/cpp examples)

# test_install.py builds this against an installation. It stands here for the linters.
if(DSC_BLOCKS)
    add_library(consumer OBJECT install/consumer/main.cc)
    target_link_libraries(consumer PRIVATE gnuradio-dsc)
endif()

add_custom_target(tests DEPENDS dsc-tests dsc-benchmarks dsc-fill-logbook dsc-read-ais dsc-stand-in
                                dsc-serial-lines dsc-with-bell librtlsdr-of-v4 fuzzers examples)
