#include <dsc/logbook/logbook.h>

#include "database.h"
#include "stored_event.h"

#include <fmt/core.h>

namespace dsc {
namespace {

constexpr std::int64_t application_id = 0x4453'434c; // "DSCL"

// The origin is drawn at random, so a station that is rebuilt under its old name does not reuse
// the identities of its old entries.
constexpr const char* schema = R"(
    CREATE TABLE logbook (origin TEXT NOT NULL);
    INSERT INTO logbook VALUES (lower(hex(randomblob(8))));

    CREATE TABLE entries (
        number       INTEGER PRIMARY KEY,
        origin       TEXT NOT NULL,
        sequence     INTEGER NOT NULL,
        time_ms      INTEGER NOT NULL,
        site         TEXT NOT NULL,
        frequency_hz REAL NOT NULL,
        event        TEXT NOT NULL,
        details      TEXT NOT NULL,
        UNIQUE (origin, sequence));

    CREATE TRIGGER no_update BEFORE UPDATE ON entries
        BEGIN SELECT RAISE(ABORT, 'the logbook is append-only'); END;
    CREATE TRIGGER no_delete BEFORE DELETE ON entries
        BEGIN SELECT RAISE(ABORT, 'the logbook is append-only'); END;
)";

constexpr const char* columns =
    "number, origin, sequence, time_ms, site, frequency_hz, event, details";

Entry entry_in(const Database& database, const Database::Statement& row)
try {
    Entry entry;
    entry.number = row.integer(0);
    entry.id = {row.text(1), row.integer(2)};
    entry.time = Time(Time::duration(row.integer(3)));
    entry.site = row.text(4);
    entry.frequency_hz = row.real(5);
    entry.event = load_event(row.text(6), row.text(7));
    return entry;
} catch (const std::exception& error) {
    database.fail(fmt::format("entry {} cannot be read: {}", row.integer(0), error.what()));
}

} // namespace

Logbook::Logbook(const std::filesystem::path& file, Access access)
    : m_database(std::make_unique<Database>(file, access == Access::append))
{
    const auto number = [&](const char* sql) { return m_database->row(sql).integer(0); };
    if (access == Access::append && number("SELECT count(*) FROM sqlite_schema") == 0)
        m_database->execute(
            fmt::format("BEGIN; {} PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT",
                        schema, application_id, format_version));

    if (number("PRAGMA application_id") != application_id)
        m_database->fail("this is not a gr-dsc logbook");
    if (const auto version = number("PRAGMA user_version"); version != format_version)
        m_database->fail(
            fmt::format("the logbook is of format {}, and this release reads format {}", version,
                        format_version));

    // With the write-ahead log, readers never hold up an entry; with FULL, a power cut loses none.
    if (access == Access::append)
        m_database->execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
    m_origin = m_database->row("SELECT origin FROM logbook").text(0);
}

Logbook::~Logbook() = default;

Entry Logbook::append(Time time, const std::string& site, double frequency_hz, const Event& event)
{
    const std::string sql = fmt::format(
        "INSERT INTO entries VALUES (NULL, ?1, (SELECT coalesce(max(sequence), 0) + 1 FROM entries "
        "WHERE origin = ?1), ?2, ?3, ?4, ?5, ?6) RETURNING {}",
        columns);
    auto insert = m_database->prepare(sql.c_str(), m_origin, time.time_since_epoch().count(), site,
                                      frequency_hz, key_of(event), store_event(event));
    insert.step();
    // Read back what was stored, so that the running station sees just what a replay will.
    Entry entry = entry_in(*m_database, insert);
    insert.step(); // commits
    return entry;
}

void Logbook::read(const std::function<void(const Entry&)>& visit, std::int64_t after,
                   std::int64_t limit) const
{
    const std::string sql =
        fmt::format("SELECT {} FROM entries WHERE number > ? ORDER BY number LIMIT ?", columns);
    for (auto rows = m_database->prepare(sql.c_str(), after, limit); rows.step();)
        visit(entry_in(*m_database, rows));
}

} // namespace dsc
