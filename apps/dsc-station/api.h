#pragma once

#include "http_server.h"
#include "station.h"

namespace dsc {

/// The routes of docs/api.md. Everything under /api/ needs \p token.
HttpServer::Handler make_api(Station& station, std::string token);

} // namespace dsc
