// SPDX-License-Identifier: GPL-3.0-or-later
#include <dsc/dsp/panorama.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

namespace dsc::test {
namespace {

std::vector<Iq> second_of_tone(double rate_hz, double offset_hz, double amplitude)
{
    std::vector<Iq> samples(static_cast<std::size_t>(rate_hz));
    for (double at = 0; Iq & sample : samples)
        sample = Iq(std::polar(amplitude, 2 * std::numbers::pi * offset_hz * at++ / rate_hz));
    return samples;
}

TEST(Panorama, ShowsAToneAtItsFrequencyAndLevelFourTimesASecondAtAnyRate)
{
    for (const double rate_hz : {8e3, 48e3, 1.024e6}) {
        const std::vector<Iq> samples = second_of_tone(rate_hz, -rate_hz / 4, 0.01);
        const auto rows = Panorama(rate_hz).process(samples);
        ASSERT_EQ(rows.size(), 4U) << rate_hz;
        const auto loudest = std::ranges::min_element(rows.front());
        EXPECT_EQ(loudest - rows.front().begin(), Panorama::bins / 4) << rate_hz;
        EXPECT_NEAR(*loudest, 40, 2) << rate_hz;
        EXPECT_GT(rows.front().at(3 * Panorama::bins / 4), 100) << rate_hz;
    }
}

TEST(Panorama, GivesTheSameRowsHoweverTheSamplesAreCut)
{
    constexpr double rate_hz = 96e3;
    const std::vector<Iq> samples = second_of_tone(rate_hz, 12'345, 0.1);
    for (const std::size_t step : {7U, 1000U, 40'000U}) {
        Panorama panorama(rate_hz);
        std::vector<Panorama::Levels> rows;
        for (std::size_t at = 0; at < samples.size(); at += step)
            for (auto& row : panorama.process(
                     std::span(samples).subspan(at, std::min(step, samples.size() - at))))
                rows.push_back(std::move(row));
        EXPECT_EQ(rows, Panorama(rate_hz).process(samples)) << step;
    }
}

} // namespace
} // namespace dsc::test
