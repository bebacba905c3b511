#include "socket.h"

#include <dsc/format/text_file.h>

#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <memory>

namespace dsc {
namespace {

constexpr int connect_ms = 3000;
constexpr int probe_period_s = 2;
constexpr int dead_after_ms = 8000;
constexpr std::size_t max_datagram_bytes = 65536;

auto addresses_of(const std::string& host, std::uint16_t port, bool is_tcp)
{
    addrinfo wanted{};
    wanted.ai_socktype = is_tcp ? SOCK_STREAM : SOCK_DGRAM;
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &found))
        throw std::runtime_error(host + ": " + gai_strerror(error));
    return std::unique_ptr<addrinfo, void (*)(addrinfo*)>(found, freeaddrinfo);
}

int open_for(const addrinfo& address)
{
    return socket(address.ai_family, address.ai_socktype | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
}

int pending_error(int descriptor)
{
    int error = 0;
    socklen_t size = sizeof error;
    getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &size);
    return error;
}

[[noreturn]] void fail(int error)
{
    throw std::runtime_error(std::generic_category().message(error));
}

} // namespace

Socket& Socket::operator=(Socket&& other) noexcept
{
    std::swap(m_descriptor, other.m_descriptor);
    return *this;
}

Socket::~Socket()
{
    if (is_open())
        close(m_descriptor);
}

void Socket::set(int level, int option, int value) const
{
    setsockopt(m_descriptor, level, option, &value, sizeof value);
}

bool Socket::is_tcp() const
{
    int type = 0;
    socklen_t size = sizeof type;
    getsockopt(m_descriptor, SOL_SOCKET, SO_TYPE, &type, &size);
    return type == SOCK_STREAM;
}

void Socket::watch_peer() const
{
    set(SOL_SOCKET, SO_KEEPALIVE, 1);
    set(IPPROTO_TCP, TCP_KEEPIDLE, probe_period_s);
    set(IPPROTO_TCP, TCP_KEEPINTVL, probe_period_s);
    set(IPPROTO_TCP, TCP_USER_TIMEOUT, dead_after_ms);
    set(IPPROTO_TCP, TCP_NODELAY, 1);
}

Socket Socket::connect(const Url& url)
{
    const auto addresses = addresses_of(url.host, url.port.value(), url.scheme == "tcp");
    int error = 0;
    for (const addrinfo* address = addresses.get(); address != nullptr;
         address = address->ai_next) {
        Socket made(open_for(*address));
        made.set(SOL_SOCKET, SO_BROADCAST, 1);
        made.watch_peer();
        error =
            ::connect(made.m_descriptor, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
        if (pollfd ready{made.m_descriptor, POLLOUT, 0}; error == EINPROGRESS)
            error = poll(&ready, 1, connect_ms) == 1 ? pending_error(made.m_descriptor) : ETIMEDOUT;
        if (error == 0)
            return made;
    }
    fail(error);
}

Socket Socket::listen(const Endpoint& endpoint, bool is_tcp)
{
    const auto address = addresses_of(endpoint.host, endpoint.port, is_tcp);
    Socket made(open_for(*address));
    made.set(SOL_SOCKET, SO_REUSEADDR, is_tcp ? 1 : 0);
    if (bind(made.m_descriptor, address->ai_addr, address->ai_addrlen) != 0 ||
        (is_tcp && ::listen(made.m_descriptor, SOMAXCONN) != 0))
        throw std::runtime_error("cannot listen on " + endpoint.text() + ": " +
                                 last_system_error());
    return made;
}

Socket Socket::accept() const
{
    Socket accepted(accept4(m_descriptor, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
    if (accepted.is_open())
        accepted.watch_peer();
    return accepted;
}

std::string Socket::receive() const
{
    std::string bytes(max_datagram_bytes, '\0');
    const ssize_t count = recv(m_descriptor, bytes.data(), bytes.size(), 0);
    if (count < 0 && errno != EAGAIN)
        fail(errno);
    if (count == 0 && is_tcp())
        throw std::runtime_error("the other end has hung up");
    return bytes.substr(0, count < 0 ? 0 : count);
}

void Socket::send(std::string_view bytes) const
{
    // A datagram that found nobody listening is no fault of the next.
    if (!is_tcp())
        pending_error(m_descriptor);
    const ssize_t count = ::send(m_descriptor, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count != std::ssize(bytes))
        fail(count < 0 ? errno : EAGAIN);
}

void Socket::wait_until_delivered() const
{
    for (int unacknowledged = 1; is_tcp() && unacknowledged != 0; poll(nullptr, 0, 1)) {
        if (const int error = pending_error(m_descriptor))
            fail(error);
        if (ioctl(m_descriptor, SIOCOUTQ, &unacknowledged) != 0)
            fail(errno);
    }
}

} // namespace dsc
