#pragma once

#include <dsc/logbook/entry.h>

#include <filesystem>
#include <functional>
#include <memory>

namespace dsc {

class Database;

/// The append-only log, in one SQLite file. Others may read it while one station writes.
class Logbook {
public:
    /// Raise this, with a migration, whenever what is stored changes.
    static constexpr int format_version = 1;

    enum class Access { read, append };

    /// With `append`, creates the file if there is none.
    /// \throws std::runtime_error if it cannot be opened, is no logbook, or is of a later version
    Logbook(const std::filesystem::path& file, Access access);
    ~Logbook();

    /// Returns once the entry is on disk. \throws std::runtime_error if it is not
    Entry append(Time time, const std::string& site, double frequency_hz, const Event& event);

    /// Gives \p visit the entries after number \p after, in order; all of them if \p limit is -1.
    void read(const std::function<void(const Entry&)>& visit, std::int64_t after = 0,
              std::int64_t limit = -1) const;

private:
    std::unique_ptr<Database> m_database;
    std::string m_origin;
};

} // namespace dsc
