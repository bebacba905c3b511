#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace dsc {

/// Reads CSV a row at a time. The separator is a comma, a semicolon, a tab or a bar: whichever a
/// `sep=` line names, or else the first line with any has most of.
class CsvReader {
public:
    static constexpr std::size_t max_columns = 16'384;

    /// \p text must outlive the reader.
    explicit CsvReader(std::string_view text);

    /// The next row that has anything in it, with each cell trimmed. Empty at the end.
    /// \throws std::runtime_error, and can then go on from the next line
    std::vector<std::string> next();

    /// An error about the row last given.
    std::runtime_error fault(std::string_view what) const;

private:
    [[noreturn]] void give_up_line(std::string_view why);
    std::string read_cell();

    std::string_view m_text;
    char m_separator = ',';
    std::size_t m_line = 1;
    std::size_t m_row_line = 1;
};

} // namespace dsc
