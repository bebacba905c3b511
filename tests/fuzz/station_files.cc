// The files that a station's keeper writes: the configuration and the directory.

#include "config.h"
#include "fuzz.h"

namespace dsc::fuzz {

void take(const std::string& input)
{
    may_refuse([&] { Directory::parse(input); });
    may_refuse([&] { load_config(saved_as("station.toml", input)); });
}

} // namespace dsc::fuzz
