#pragma once

#include "endpoint.h"

#include <string>
#include <utility>

namespace dsc {

/// A socket for a feed's own thread, which may wait on it. Failures are std::runtime_error.
class Socket {
public:
    Socket() = default;
    Socket(Socket&& other) noexcept : m_descriptor(std::exchange(other.m_descriptor, -1)) {}
    Socket& operator=(Socket&& other) noexcept;
    ~Socket();

    /// By UDP or TCP, as the scheme says. A TCP peer that vanishes is noticed within ten seconds.
    static Socket connect(const Url& url);
    static Socket listen(const Endpoint& endpoint, bool is_tcp);

    /// Never waits. \returns one that is not open if nobody is calling
    Socket accept() const;

    /// Never waits. \returns nothing if nothing has come \throws if a TCP peer has hung up
    std::string receive() const;

    /// \throws if it cannot all be taken at once
    void send(std::string_view bytes) const;

    /// Until a TCP peer has acknowledged all that was sent.
    void wait_until_delivered() const;

    bool is_open() const { return m_descriptor >= 0; }
    int descriptor() const { return m_descriptor; }

private:
    explicit Socket(int descriptor) : m_descriptor(descriptor) {}

    void set(int level, int option, int value) const;
    bool is_tcp() const;
    void watch_peer() const;

    int m_descriptor = -1;
};

} // namespace dsc
