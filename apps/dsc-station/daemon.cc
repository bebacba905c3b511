#include "daemon.h"

#include "api.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <spdlog/spdlog.h>

namespace dsc {

void run_daemon(const Config& config)
{
    boost::asio::io_context io;
    boost::asio::signal_set signals(io, SIGTERM, SIGINT);
    std::signal(SIGPIPE, SIG_IGN); // whoever reads the diagnostics may leave; the watch stays

    // The folder and the port come before the radios, so a second station disturbs nothing.
    const DataFolder folder(config.data_dir);
    const DataFolder::Claim claim(folder);
    HttpServer server(io, config.listen);

    // Paths in a radio's arguments are then relative to the configuration, as data_dir is.
    current_path(config.folder);
    Station station(config, folder,
                    [&io](std::function<void()> task) { boost::asio::post(io, std::move(task)); });
    server.start(make_api(station, folder.ensure_token()));
    claim.announce(server.endpoint());

    station.start();
    spdlog::info("{} ({}) is on watch; its API is at http://{}/api/v1/", config.name,
                 config.mmsi.text(), server.endpoint().text());
    signals.async_wait([&](boost::system::error_code, int) { station.stop([&] { io.stop(); }); });
    io.run();
}

} // namespace dsc
