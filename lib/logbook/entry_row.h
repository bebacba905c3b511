#pragma once

#include "database.h"

#include <dsc/logbook/entry.h>

namespace dsc {

/// The columns that entry_in() and hash_of() read, in their order.
inline constexpr const char* entry_columns =
    "entries.number, origin, sequence, entries.time_ms, site, frequency_hz, event, details, hash, "
    "entries.incident";

/// \throws std::runtime_error naming the entry
Entry entry_in(const Database& database, const Database::Statement& row);

/// An entry as its row holds it.
struct StoredEntry {
    std::string origin;
    std::int64_t sequence;
    std::int64_t time_ms;
    std::string site;
    double frequency_hz;
    std::string event;
    std::string details;

    static StoredEntry of(const Entry& entry);
    static StoredEntry in(const Database::Statement& row);

    /// BLAKE2b-256 in hex. \param previous empty for an origin's first entry
    std::string hash_after(std::string_view previous) const;
};

/// The keys under which a search finds \p entry, such as "mmsi 230192000".
std::vector<std::string> subjects_of(const Entry& entry);

} // namespace dsc
