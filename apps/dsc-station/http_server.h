#pragma once

#include "endpoint.h"

#include <functional>
#include <memory>

namespace boost::asio {
class io_context;
}

namespace dsc {

struct HttpRequest {
    std::string method;
    std::string target; ///< The path, with any query.
    std::string authorization;
    std::string body;
};

struct HttpResponse {
    unsigned status = 200;
    std::string body;
    std::string content_type = "application/json";
};

/// Answers one request, now or later, on the server's thread.
using Respond = std::function<void(const HttpResponse&)>;

/// HTTP/1.1 with one request to a connection, and limits on its size and time.
class HttpServer {
public:
    using Handler = std::function<void(const HttpRequest&, const Respond&)>;

    /// Takes the port. \throws std::runtime_error if it cannot
    HttpServer(boost::asio::io_context& io, const Endpoint& listen);
    ~HttpServer();

    void start(Handler handler);

    /// Where it listens: the system picks the port if 0 was asked for.
    Endpoint endpoint() const;

private:
    class Listener;
    std::unique_ptr<Listener> m_listener;
};

} // namespace dsc
