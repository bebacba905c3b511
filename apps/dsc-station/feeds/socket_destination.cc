#include "destination.h"
#include "socket.h"

#include <stdexcept>

namespace dsc {
namespace {

constexpr std::size_t max_clients = 50;

class Client final : public Destination {
public:
    explicit Client(Url url) : m_url(std::move(url)) {}

    void deliver(const std::string& /*topic*/, const std::string& text) override
    {
        maintain();
        Socket socket = std::move(m_socket); // and so is closed if this fails
        socket.send(text);
        socket.wait_until_delivered();
        // A name is looked up again for each datagram, since nothing else would show that it had
        // moved.
        if (m_url.scheme == "tcp")
            m_socket = std::move(socket);
    }

    void maintain() override
    {
        Socket socket = m_socket.is_open() ? std::move(m_socket) : Socket::connect(m_url);
        socket.receive();
        m_socket = std::move(socket);
    }

private:
    Url m_url;
    Socket m_socket;
};

/// Tells whoever is connected at the time. One who stops reading is dropped.
class Server final : public Destination {
public:
    explicit Server(Endpoint endpoint) : m_endpoint(std::move(endpoint)) {}

    void deliver(const std::string& /*topic*/, const std::string& text) override
    {
        maintain();
        with_each([&](const Socket& client) { client.send(text); });
    }

    void maintain() override
    {
        if (!m_listener.is_open())
            m_listener = Socket::listen(m_endpoint, true);
        with_each([](const Socket& client) { client.receive(); });
        for (Socket client; (client = m_listener.accept()).is_open();)
            if (m_clients.size() < max_clients)
                m_clients.push_back(std::move(client));
    }

private:
    void with_each(auto use)
    {
        std::erase_if(m_clients, [&](const Socket& client) {
            try {
                use(client);
                return false;
            } catch (const std::runtime_error&) {
                return true;
            }
        });
    }

    Endpoint m_endpoint;
    Socket m_listener;
    std::vector<Socket> m_clients;
};

} // namespace

std::shared_ptr<Destination> make_socket_destination(const OutputConfig& config)
{
    if (config.listen)
        return std::make_shared<Server>(*config.listen);
    return std::make_shared<Client>(Url::parse(config.url));
}

} // namespace dsc
