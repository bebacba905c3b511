#include "endpoint.h"

#include <dsc/protocol/symbols.h>

#include <arpa/inet.h>
#include <fmt/core.h>

#include <stdexcept>

namespace dsc {

Endpoint Endpoint::parse(std::string_view text)
{
    const std::size_t colon = text.rfind(':');
    std::string host(text.substr(0, colon));
    const std::string port(text.substr(colon + 1));
    const bool bracketed = host.starts_with('[') && host.ends_with(']');
    if (bracketed)
        host = host.substr(1, host.size() - 2);
    if (host == "localhost")
        host = "127.0.0.1";

    in6_addr parsed{};
    if (inet_pton(bracketed ? AF_INET6 : AF_INET, host.c_str(), &parsed) != 1 ||
        !all_digits(port) || port.size() > 5 || std::stoi(port) > UINT16_MAX)
        throw std::invalid_argument(
            fmt::format("\"{}\" is not an address and port such as 127.0.0.1:8070", text));
    return {host, static_cast<std::uint16_t>(std::stoi(port))};
}

std::string Endpoint::text() const
{
    return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port)
                                               : fmt::format("[{}]:{}", host, port);
}

} // namespace dsc
