#include <dsc/protocol/band.h>

#include <fmt/core.h>

#include <cmath>

namespace dsc {

std::string frequency_name(double frequency_hz)
{
    const double whole_hz = std::round(frequency_hz);
    if (whole_hz == channel_70_hz)
        return "CH 70";
    return band_at(whole_hz) == Band::mf_hf ? fmt::format("{} kHz", whole_hz / 1e3)
                                            : fmt::format("{} MHz", whole_hz / 1e6);
}

} // namespace dsc
