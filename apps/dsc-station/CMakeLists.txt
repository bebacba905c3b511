pkg_check_modules(peers REQUIRED IMPORTED_TARGET libnats libmosquitto libcurl libsystemd)

add_executable(dsc-station
    access/gate.cc
    access/sessions.cc
    alarm_board.cc
    api/calls.cc
    api/console.cc
    api/drafts.cc
    api/incidents.cc
    api/live_feed.cc
    api/log.cc
    api/page.cc
    api/request.cc
    api/router.cc
    api/views.cc
    api/watch.cc
    caretaker.cc
    channel_watch.cc
    daemon.cc
    dispatcher.cc
    escalator.cc
    feeds/ais_input.cc
    feeds/mqtt_destination.cc
    feeds/outputs.cc
    feeds/socket.cc
    feeds/socket_destination.cc
    feeds/webhook_destination.cc
    folder_claim.cc
    http/server.cc
    journal.cc
    log_keeper.cc
    main.cc
    network/jetstream.cc
    network/link.cc
    network/network.cc
    network/remote_media.cc
    network/remote_orders.cc
    network/replicator.cc
    network/roster.cc
    network/turns.cc
    orders.cc
    printout.cc
    radio_report.cc
    radio_thread.cc
    recorder.cc
    spooler.cc
    station.cc
    subprocess.cc
    worker.cc
)
target_link_libraries(dsc-station
    PRIVATE dsc-common Boost::headers CLI11::CLI11 OpenSSL::SSL PkgConfig::peers)
dsc_install(dsc-station ${CMAKE_INSTALL_BINDIR})
install(FILES ${PROJECT_SOURCE_DIR}/packaging/completion.bash RENAME dsc-station
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
