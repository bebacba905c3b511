#pragma once

#include <dsc/protocol/symbols.h>

namespace dsc {

/// A maritime mobile service identity. Its leading zeros matter, so it is not a number.
class Mmsi {
public:
    Mmsi() = default;

    /// \throws std::invalid_argument unless \p text is nine digits.
    explicit Mmsi(std::string_view text);

    static Mmsi from_symbols(std::span<const Symbol> symbols);
    Symbols symbols() const { return from_digits(m_digits); }

    /// The nine digits.
    std::string text() const { return m_digits.substr(0, length); }

    bool is_coast_station() const { return m_digits.starts_with("00"); }

    bool operator==(const Mmsi&) const = default;

    static constexpr std::size_t length = 9;

private:
    // The tenth digit is 0 except from M.1080 equipment. It is kept so that answers copy it.
    std::string m_digits = "0000000000";
};

} // namespace dsc
