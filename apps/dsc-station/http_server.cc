#include "http_server.h"

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/core/tcp_stream.hpp>
#include <boost/beast/http.hpp>
#include <fmt/core.h>

namespace dsc {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
using asio::ip::tcp;

constexpr std::size_t max_body_bytes = 65536;
constexpr std::chrono::seconds transfer_time{10};
constexpr std::chrono::milliseconds accept_retry{100};

class Connection : public std::enable_shared_from_this<Connection> {
public:
    explicit Connection(tcp::socket socket) : m_stream(std::move(socket))
    {
        m_parser.body_limit(max_body_bytes);
    }

    void serve(const HttpServer::Handler& handler)
    {
        m_stream.expires_after(transfer_time);
        http::async_read(
            m_stream, m_buffer, m_parser,
            [self = shared_from_this(), &handler](beast::error_code error, std::size_t) {
                self->on_read(error, handler);
            });
    }

private:
    void on_read(beast::error_code error, const HttpServer::Handler& handler)
    {
        if (error == http::error::body_limit || error == http::error::header_limit)
            return respond({413, R"({"error":"the request is too large"})"});
        if (error)
            return respond({400, R"({"error":"the request is not complete HTTP"})"});
        const auto& request = m_parser.get();
        handler({std::string(request.method_string()), std::string(request.target()),
                 std::string(request[http::field::authorization]), request.body()},
                [self = shared_from_this()](const HttpResponse& answer) { self->respond(answer); });
    }

    void respond(const HttpResponse& answer)
    {
        m_response.result(answer.status);
        m_response.set(http::field::content_type, answer.content_type);
        m_response.set(http::field::cache_control, "no-store");
        m_response.set("X-Content-Type-Options", "nosniff");
        if (m_response.result() == http::status::unauthorized)
            m_response.set(http::field::www_authenticate, "Bearer");
        m_response.keep_alive(false);
        m_response.body() = answer.body + '\n';
        m_response.prepare_payload();
        m_stream.expires_after(transfer_time);
        http::async_write(m_stream, m_response,
                          [self = shared_from_this()](beast::error_code error, std::size_t) {
                              self->m_stream.socket().shutdown(tcp::socket::shutdown_send, error);
                          });
    }

    beast::tcp_stream m_stream;
    beast::flat_buffer m_buffer;
    http::request_parser<http::string_body> m_parser;
    http::response<http::string_body> m_response;
};

} // namespace

class HttpServer::Listener {
public:
    Listener(asio::io_context& io, const Endpoint& listen)
        : m_acceptor(io, {asio::ip::make_address(listen.host), listen.port}), m_retry(io)
    {
    }

    void start(Handler handler)
    {
        m_handler = std::move(handler);
        accept();
    }

    tcp::endpoint endpoint() const { return m_acceptor.local_endpoint(); }

private:
    void accept()
    {
        m_acceptor.async_accept([this](beast::error_code error, tcp::socket socket) {
            if (!error) {
                std::make_shared<Connection>(std::move(socket))->serve(m_handler);
                return accept();
            }
            // Out of descriptors, most likely. Trying again at once would starve the watch.
            m_retry.expires_after(accept_retry);
            m_retry.async_wait([this](beast::error_code) { accept(); });
        });
    }

    tcp::acceptor m_acceptor;
    asio::steady_timer m_retry;
    Handler m_handler;
};

HttpServer::HttpServer(asio::io_context& io, const Endpoint& listen)
try : m_listener(std::make_unique<Listener>(io, listen)) {
} catch (const boost::system::system_error& error) {
    throw std::runtime_error(
        fmt::format("cannot listen on {}: {}", listen.text(), error.code().message()));
}

HttpServer::~HttpServer() = default;

void HttpServer::start(Handler handler)
{
    m_listener->start(std::move(handler));
}

Endpoint HttpServer::endpoint() const
{
    return {m_listener->endpoint().address().to_string(), m_listener->endpoint().port()};
}

} // namespace dsc
