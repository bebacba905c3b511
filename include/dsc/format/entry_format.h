#pragma once

#include <dsc/format/json.h>
#include <dsc/logbook/entry.h>

namespace dsc {

struct Incident;

/// An entry with its call decoded, as the API and `dsc log --json` give it.
Json entry_json(const Entry& entry);

/// An entry as the printout shows it, with a blank line after.
std::string print_entry(const Entry& entry);

Json incident_json(const Incident& incident);

} // namespace dsc
