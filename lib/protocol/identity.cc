#include <dsc/protocol/identity.h>

#include <fmt/core.h>

#include <stdexcept>

namespace dsc {

Mmsi::Mmsi(std::string_view text) : m_digits(std::string(text) + '0')
{
    if (text.size() != length || !all_digits(text))
        throw std::invalid_argument(fmt::format(
            "\"{}\" is not an MMSI: that is nine digits, leading zeros included", text));
}

Mmsi Mmsi::from_symbols(std::span<const Symbol> symbols)
{
    Mmsi mmsi;
    mmsi.m_digits = to_digits(symbols);
    return mmsi;
}

} // namespace dsc
