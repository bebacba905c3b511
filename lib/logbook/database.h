#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

struct sqlite3;
struct sqlite3_stmt;

namespace dsc {

/// An SQLite connection whose failures are std::runtime_error, naming the file and the cause.
class Database {
public:
    class Statement {
    public:
        /// True while there is another row.
        bool step();

        std::int64_t integer(int column) const;
        double real(int column) const;
        std::string text(int column) const;

    private:
        friend class Database;
        Statement(const Database& database, const char* sql);

        void bind(std::int64_t value);
        void bind(double value);
        void bind(std::string_view value);

        const Database* m_database;
        std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> m_handle;
        int m_bound = 0;
    };

    Database(std::filesystem::path file, bool writable);

    /// Runs statements that take no values.
    void execute(const std::string& sql);

    /// One statement, with \p values for its parameters in turn.
    template <typename... Values>
    Statement prepare(const char* sql, const Values&... values) const
    {
        Statement statement(*this, sql);
        (statement.bind(values), ...);
        return statement;
    }

    /// The first row of a query that always has one.
    Statement row(const char* sql) const;

    [[noreturn]] void fail(std::string_view cause) const;

private:
    void check(int status) const;

    std::filesystem::path m_file;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_handle;
};

} // namespace dsc
