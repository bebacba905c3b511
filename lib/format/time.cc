#include <dsc/format/time.h>

#include <fmt/chrono.h>

namespace dsc {
namespace {

std::tm calendar(Time time)
{
    return fmt::gmtime(std::chrono::floor<std::chrono::seconds>(time).time_since_epoch().count());
}

} // namespace

Time now()
{
    return std::chrono::floor<Time::duration>(std::chrono::system_clock::now());
}

std::string iso_time(Time time)
{
    const auto fraction = time - std::chrono::floor<std::chrono::seconds>(time);
    return fmt::format("{:%FT%T}.{:03}Z", calendar(time), fraction.count());
}

std::string printed_time(Time time)
{
    return fmt::format("{:%F %T} UTC", calendar(time));
}

std::string iso_date(Time time)
{
    return fmt::format("{:%F}", calendar(time));
}

} // namespace dsc
