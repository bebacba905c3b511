#pragma once

#include <cstdint>
#include <string>

namespace dsc {

/// An IP address and a port.
struct Endpoint {
    std::string host;
    std::uint16_t port = 0;

    /// Reads "127.0.0.1:8070", "localhost:8070" or "[::1]:8070". \throws std::invalid_argument
    static Endpoint parse(std::string_view text);

    std::string text() const;
    bool is_loopback() const { return host.starts_with("127.") || host == "::1"; }
};

} // namespace dsc
