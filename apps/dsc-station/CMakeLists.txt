# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(peers REQUIRED IMPORTED_TARGET libnats libmosquitto libcurl libsystemd netcdf)

# From an entry to the disk and to a pager. The tests drive this part by itself.
add_library(dsc-station-log STATIC
    feeds/pager.cc
    feeds/paging.cc
    log/journal.cc
    log/log_keeper.cc
    log/printout.cc
    spooler.cc
    subprocess.cc
)
target_include_directories(dsc-station-log PUBLIC .)
target_link_libraries(dsc-station-log PUBLIC dsc-common)

add_executable(dsc-station
    access/gate.cc
    access/sessions.cc
    api/broadcasts.cc
    api/calls.cc
    api/chart.cc
    api/conditions.cc
    api/console.cc
    api/drafts.cc
    api/handover.cc
    api/heard.cc
    api/incident_views.cc
    api/incidents.cc
    api/live_feed.cc
    api/log.cc
    api/named_incident.cc
    api/navtex.cc
    api/page.cc
    api/particulars.cc
    api/request.cc
    api/rescue.cc
    api/router.cc
    api/sitreps.cc
    api/speech.cc
    api/talks.cc
    api/vessels.cc
    api/views.cc
    api/watch.cc
    chart/coast.cc
    chart/shorelines.cc
    daemon.cc
    feeds/ais_input.cc
    feeds/couriers.cc
    feeds/mqtt_destination.cc
    feeds/outputs.cc
    feeds/socket.cc
    feeds/socket_destination.cc
    http/server.cc
    log/alarm_board.cc
    log/caretaker.cc
    log/escalator.cc
    log/folder_claim.cc
    log/inboxes.cc
    log/recorder.cc
    main.cc
    navtex/desk.cc
    navtex/desks.cc
    navtex/hearing_back.cc
    navtex/sender.cc
    network/command.cc
    network/jetstream.cc
    network/link.cc
    network/network.cc
    network/remote_desks.cc
    network/remote_media.cc
    network/remote_orders.cc
    network/remote_speech.cc
    network/replicator.cc
    network/roster.cc
    network/turns.cc
    speech/broadcaster.cc
    speech/clips.cc
    speech/own_alarms.cc
    speech/speaker.cc
    speech/speech_feed.cc
    speech/voice.cc
    speech/voice_report.cc
    station.cc
    transmit/dispatcher.cc
    transmit/orders.cc
    watch/equipment_checks.cc
    watch/flowgraph.cc
    watch/gnu_radio_settings.cc
    watch/radio_keeper.cc
    watch/radio_report.cc
    watch/radio_thread.cc
    worker.cc
)
target_link_libraries(dsc-station
    PRIVATE dsc-station-log gnuradio-dsc Boost::headers CLI11::CLI11 OpenSSL::SSL PkgConfig::peers)
dsc_install(dsc-station ${CMAKE_INSTALL_BINDIR})

add_executable(dsc-guard guard/main.cc)
target_link_libraries(dsc-guard PRIVATE libdsc)
add_dependencies(dsc-station dsc-guard)
dsc_install(dsc-guard ${CMAKE_INSTALL_BINDIR})
install(FILES ${PROJECT_SOURCE_DIR}/packaging/completion.bash RENAME dsc-station
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
