#include <dsc/protocol/band.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace dsc {

std::span<const double> mf_hf_distress_frequencies_hz()
{
    static constexpr std::array all{2187.5e3, 4207.5e3, 6312e3, 8414.5e3, 12577e3, 16804.5e3};
    return all;
}

std::span<const double> mf_hf_frequencies_hz()
{
    static const std::vector<double> all = [] {
        const auto distress = mf_hf_distress_frequencies_hz();
        std::vector<double> list(distress.begin(), distress.end());
        list.insert(list.end(), {2177e3, 2189.5e3});
        // From 4 MHz up, ships and coast stations each have three, 500 Hz apart.
        for (const double first_khz :
             {4208.0, 4219.5, 6312.5, 6331.0, 8415.0, 8436.5, 12577.5, 12657.0, 16805.0, 16903.0,
              18898.5, 19703.5, 22374.5, 22444.0, 25208.5, 26121.0})
            for (const double step_hz : {0, 500, 1000})
                list.push_back(first_khz * 1e3 + step_hz);
        std::ranges::sort(list);
        return list;
    }();
    return all;
}

std::string frequency_name(double frequency_hz)
{
    const double whole_hz = std::round(frequency_hz);
    if (whole_hz == channel_70_hz)
        return "CH 70";
    return band_at(whole_hz) == Band::mf_hf ? fmt::format("{} kHz", whole_hz / 1e3)
                                            : fmt::format("{} MHz", whole_hz / 1e6);
}

} // namespace dsc
