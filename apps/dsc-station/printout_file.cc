#include "printout_file.h"

#include <dsc/format/entry_format.h>
#include <dsc/format/text_file.h>

#include <spdlog/spdlog.h>

#include <fstream>

namespace dsc {

void append_to_printout(const std::filesystem::path& folder, const Entry& entry)
{
    // Opened for each entry, so that the files can be moved away while the station runs.
    const std::filesystem::path path = folder / (iso_date(entry.time) + ".txt");
    std::ofstream file(path, std::ios::app);
    file << print_entry(entry) << std::flush;
    if (!file)
        spdlog::error("entry {} is missing from {}: {}", entry.number, path.string(),
                      last_system_error());
}

} // namespace dsc
