// SPDX-License-Identifier: GPL-3.0-or-later
// What the coherent receiver promises besides sensitivity, which the end-to-end tests measure.

#include "modem/hearing.h"
#include "support.h"

#include <dsc/dsp/mixer.h>
#include <dsc/dsp/noise.h>
#include <dsc/modem/modulator.h>
#include <dsc/modem/test_signal.h>

namespace dsc::test {
namespace {

const CallSymbols alert{symbols(merikotka_alert), {}};
const CallSymbols precise_alert{alert.symbols, symbols("100 64 90 53 80 127")};
const CallSymbols ack{symbols(merikotka_ack), {}};
const CallSymbols atis{symbols("121 92 44 03 80 75 127"), {}};

std::vector<HeardCall> received(std::span<const Iq> samples, std::size_t buffer = 4096)
{
    return hear(*make_iq_receiver(channel_rate_hz), samples, buffer);
}

std::vector<CallSymbols> verified_in(const std::vector<HeardCall>& calls)
{
    std::vector<CallSymbols> verified;
    for (const HeardCall& call : calls)
        if (const auto whole = call.verified_symbols())
            verified.push_back(*whole);
    return verified;
}

/// Noise of unit power, to which bursts are added.
class Air {
public:
    Air(double length_s, std::uint64_t seed)
        : m_samples(static_cast<std::size_t>(length_s * channel_rate_hz))
    {
        Noise(seed).add(m_samples, 1);
    }

    Air& add(const Bits& bits, double start_s, double cn0_dbhz, double offset_hz)
    {
        std::vector<Iq> burst;
        Mixer(channel_rate_hz, offset_hz)
            .process(Burst(bits, Band::vhf, channel_rate_hz).samples<Iq>(), burst);
        const auto gain =
            static_cast<float>(std::sqrt(std::pow(10, cn0_dbhz / 10) / channel_rate_hz));
        auto place = static_cast<std::size_t>(start_s * channel_rate_hz);
        for (const Iq sample : burst)
            m_samples.at(place++) += gain * sample;
        return *this;
    }

    const std::vector<Iq>& samples() const { return m_samples; }

private:
    std::vector<Iq> m_samples;
};

Bits bits_of(const CallSymbols& call, int repeats = 1)
{
    return call_bits(call, Band::vhf, repeats);
}

/// Weak, damaged, combined and colliding calls, so that every stage has a part.
std::vector<Iq> busy_channel()
{
    return Air(6, 1)
        .add(bits_of(precise_alert, 5), 0.3, 31, 900)
        .add(bits_of(ack), 3.5, 60, -2000)
        .add(bits_of(alert), 3.6, 47, 1500)
        .add(bits_of(ack), 5, 35, 7000)
        .samples();
}

TEST(Coherent, BuffersChangeNothingAtAll)
{
    const std::vector<Iq> samples = busy_channel();
    const std::vector<HeardCall> expected = received(samples);
    ASSERT_GE(verified_in(expected).size(), 5U);
    for (const std::size_t buffer : {std::size_t{1}, std::size_t{1001}, samples.size()})
        EXPECT_TRUE(received(samples, buffer) == expected) << buffer;
}

TEST(Coherent, BuffersChangeNothingFromARadioOrInAudioOrOnMf)
{
    for (const TestSignal& signal :
         {TestSignal{.rate_hz = 250'000, .offset_hz = -60'000, .cn0_dbhz = 35},
          TestSignal{.band = Band::mf_hf, .rate_hz = 44'100, .offset_hz = 700, .cn0_dbhz = 26}}) {
        const std::vector<Iq> samples = synthesise({&alert, 1}, signal);
        const auto in = [&](std::size_t buffer) {
            return hear(*make_channel_receiver(signal.rate_hz, signal.offset_hz, {signal.band}),
                        samples, buffer);
        };
        const std::vector<HeardCall> expected = in(samples.size());
        EXPECT_EQ(verified_in(expected), std::vector{alert});
        EXPECT_TRUE(in(37) == expected) << signal.rate_hz;
    }

    std::vector<float> audio;
    for (const Iq sample :
         synthesise({&alert, 1}, {.audio = true, .rate_hz = 11'025, .cn0_dbhz = 36}))
        audio.push_back(sample.real());
    const auto expected = hear(*make_audio_receiver(11'025), audio, audio.size());
    EXPECT_EQ(verified_in(expected), std::vector{alert});
    EXPECT_TRUE(hear(*make_audio_receiver(11'025), audio, 37) == expected);
}

TEST(Coherent, ScaleAndStrayValuesChangeOnlyTheLevel)
{
    const std::vector<Iq> samples = busy_channel();
    const std::vector<HeardCall> expected = received(samples);
    ASSERT_GE(verified_in(expected).size(), 5U);
    for (const float scale : {1e-12F, 0.3F, 1e9F}) {
        std::vector<Iq> scaled = samples;
        for (Iq& sample : scaled)
            sample *= scale;
        scaled[100] = {std::nanf(""), HUGE_VALF};
        const std::vector<HeardCall> calls = received(scaled);
        ASSERT_EQ(calls.size(), expected.size()) << scale;
        for (std::size_t i = 0; i < calls.size(); ++i) {
            EXPECT_EQ(calls[i].symbols, expected[i].symbols);
            EXPECT_EQ(calls[i].verified_symbols(), expected[i].verified_symbols());
            EXPECT_NEAR(calls[i].offset_s, expected[i].offset_s, 1e-6);
            EXPECT_NEAR(calls[i].signal.cn0_dbhz.value(), *expected[i].signal.cn0_dbhz, 0.05);
            EXPECT_NEAR(calls[i].signal.level_dbfs.value() - 20 * std::log10(scale),
                        *expected[i].signal.level_dbfs, 0.05);
        }
    }
}

/// The longest that a call in \p signal took to be reported after its last bit.
double worst_delay_s(std::span<const CallSymbols> calls, const TestSignal& signal)
{
    const std::vector<Iq> samples = synthesise(calls, signal);
    const auto receiver = make_iq_receiver(signal.rate_hz, {signal.band});
    const auto step = static_cast<std::size_t>(signal.rate_hz / 500);
    double worst_s = 0;
    std::size_t count = 0;
    for (std::size_t done = step; done <= samples.size(); done += step)
        for (const HeardCall& call :
             receiver->receive(std::span(samples).subspan(done - step, step))) {
            ++count;
            worst_s = std::max(worst_s, static_cast<double>(done) / signal.rate_hz - call.offset_s -
                                            call.duration_s);
        }
    EXPECT_EQ(count, calls.size() * signal.repeats);
    return worst_s;
}

TEST(Coherent, ReportsWithinAFifthOfASecond)
{
    const std::vector calls = {alert, precise_alert, ack, alert, ack, precise_alert};
    for (const double cn0_dbhz : {33, 35, 45, 90})
        EXPECT_LT(worst_delay_s(calls, {.cn0_dbhz = cn0_dbhz}), 0.2) << cn0_dbhz;
    EXPECT_LT(worst_delay_s({&precise_alert, 1}, {.cn0_dbhz = 40, .repeats = 5}), 0.2);
    EXPECT_LT(worst_delay_s(std::vector(8, atis), {.cn0_dbhz = 45}), 0.2);
    EXPECT_LT(
        worst_delay_s(calls, {.band = Band::mf_hf, .rate_hz = 4000, .cn0_dbhz = 30, .gap_s = 1}),
        0.2);
}

/// A weak MF call, with a carrier 20 dB above it between its tones.
std::vector<Iq> beneath_a_heterodyne(const TestSignal& signal)
{
    std::vector<Iq> samples = synthesise({&alert, 1}, signal);
    double power = 0;
    for (const Iq sample : std::span(samples).first(1000))
        power += power_of(sample) / 1000;
    const double amplitude =
        10 * std::sqrt(power * std::pow(10, signal.cn0_dbhz.value() / 10) / signal.rate_hz);
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] += Iq(std::polar(amplitude, 0.09 * static_cast<double>(i)));
    return samples;
}

TEST(Coherent, AHeterodyneDelaysACallByNoMoreThanTheExciserHoldsBack)
{
    const TestSignal signal{.band = Band::mf_hf, .rate_hz = 4000, .cn0_dbhz = 27, .gap_s = 4};
    const std::vector<Iq> samples = beneath_a_heterodyne(signal);
    const auto receiver = make_iq_receiver(signal.rate_hz, {signal.band});
    std::vector<HeardCall> calls;
    std::size_t done = 0;
    for (; calls.empty() && done + 40 <= samples.size(); done += 40)
        calls = receiver->receive(std::span(samples).subspan(done, 40));
    ASSERT_EQ(verified_in(calls), std::vector{alert});
    EXPECT_LT(static_cast<double>(done) / signal.rate_hz - calls[0].offset_s - calls[0].duration_s,
              1.25 + 0.2);
    EXPECT_NEAR(calls[0].signal.cn0_dbhz.value(), 27, 1.5);
}

TEST(Coherent, ReadsACallFromWhichSamplesWereDroppedAndTimesItRightly)
{
    int verified = 0;
    int sent = 0;
    // From a fraction of a bit to 20 ms, with whole slots and a whole pair of them among those.
    for (const std::ptrdiff_t missing : {13, 40, 215, 400, 590, 800, 960})
        for (std::ptrdiff_t first = 33'000; first < 42'000; first += 1111, ++sent) {
            std::vector<Iq> samples = Air(1.5, sent).add(bits_of(alert), 0.5, 45, 700).samples();
            const double start_s = received(samples).at(0).offset_s;
            samples.erase(samples.begin() + first, samples.begin() + first + missing);
            const std::vector<HeardCall> calls = received(samples);
            EXPECT_LE(calls.size(), 1U) << missing << ' ' << first;
            EXPECT_THAT(verified_in(calls), testing::Each(alert)) << missing << ' ' << first;
            for (const HeardCall& call : calls) {
                EXPECT_NEAR(call.offset_s, start_s, 0.002);
                verified += call.verified ? 1 : 0;
            }
        }
    EXPECT_GE(2 * verified, sent);
}

TEST(Coherent, AnAlertThatLosesSamplesSoonAfterItsPhasingIsStillReported)
{
    // The phasing ends at sample 31,200. A gap of one slot swaps first copies and repeats.
    for (const std::ptrdiff_t missing : {283, 400, 800, 2500})
        for (std::ptrdiff_t first = 31'500; first < 36'000; first += 700) {
            std::vector<Iq> samples = Air(1.5, first).add(bits_of(alert), 0.5, 55, 700).samples();
            samples.erase(samples.begin() + first, samples.begin() + first + missing);
            const std::vector<HeardCall> calls = received(samples);
            ASSERT_EQ(calls.size(), 1U) << missing << ' ' << first;
            EXPECT_EQ(calls[0].symbols.front(), alert.symbols.front());
            EXPECT_THAT(verified_in(calls), testing::Each(alert)) << missing << ' ' << first;
        }
}

// Half a bit out of step, each 126 looks like 31, and an even number of those leaves the ECC whole.
TEST(Coherent, HalfABitMissingBeforeTheFillersMakesNoOtherCall)
{
    const CallSymbols call{
        symbols("120 45 94 84 48 40 100 00 74 94 84 20 100 126 90 00 72 126 126 126 122"), {}};
    int verified = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        std::vector<Iq> samples = Air(1, seed).add(bits_of(call), 0.2, 45, 700).samples();
        const auto first = samples.begin() + 29'000 + static_cast<std::ptrdiff_t>(seed * 27);
        samples.erase(first, first + 18 + static_cast<std::ptrdiff_t>(seed % 8));
        for (const CallSymbols& heard : verified_in(received(samples))) {
            EXPECT_EQ(heard, call) << seed;
            ++verified;
        }
    }
    EXPECT_GE(verified, 50);
}

/// At the level from which a call is checked for gaps and for misspelt characters.
void expect_whole_and_alone(std::uint64_t seed)
{
    const CallSymbols call{symbols("116 110 34 41 16 62 00 100 126 90 00 51 126 126 126 127"), {}};
    const auto calls = received(Air(0.8, seed).add(bits_of(call), 0.1, 42, 700).samples());
    EXPECT_EQ(calls.size(), 1U) << seed;
    EXPECT_EQ(verified_in(calls), std::vector{call}) << seed;
}

// In each of these, the single bits of the fillers read better at another timing.
TEST(Coherent, NoiseThatFeignsAGapCostsNoCall)
{
    for (const std::uint64_t seed : {538, 995, 1061, 1278, 1488, 3135, 3440})
        expect_whole_and_alone(seed);
}

TEST(Coherent, NoiseThatTurnsTheSameBitInBothCopiesCostsNoCall)
{
    expect_whole_and_alone(7524);
}

TEST(Coherent, ATolerantReadingThatBeginsTwoSlotsLateIsNoSecondCall)
{
    expect_whole_and_alone(4368);
}

TEST(Coherent, HearsACallBeneathAnotherWhicheverStartsFirst)
{
    for (const double weak_start_s : {0.3, 0.497, 0.52, 0.8})
        for (const double weak_offset_hz : {0, 1700})
            EXPECT_THAT(
                verified_in(received(Air(2, 2)
                                         .add(bits_of(ack), 0.5, 60, 0)
                                         .add(bits_of(alert), weak_start_s, 47, weak_offset_hz)
                                         .samples())),
                testing::UnorderedElementsAre(ack, alert))
                << weak_start_s << ' ' << weak_offset_hz;
}

TEST(Coherent, WhatIsLeftOfAVeryStrongCallIsNoCall)
{
    for (const double cn0_dbhz : {70, 90, 120})
        EXPECT_EQ(received(Air(4, 3).add(bits_of(alert, 5), 0.5, cn0_dbhz, 300).samples()).size(),
                  5U);
}

TEST(Coherent, AnAttemptYieldsWhatNoneOfItsAlertsDoes)
{
    Air apart(6, 4);
    for (const double start_s : {0.5, 1.5, 2.5, 3.5, 4.5})
        apart.add(bits_of(alert), start_s, 30, 0);
    EXPECT_THAT(verified_in(received(apart.samples())), testing::IsEmpty());
    EXPECT_THAT(verified_in(received(Air(6, 4).add(bits_of(alert, 5), 0.5, 30, 0).samples())),
                testing::AllOf(testing::Not(testing::IsEmpty()), testing::Each(alert)));
}

TEST(Coherent, AnEarlierAlertDoesNotSpeakForOneThatHasMoved)
{
    CallSymbols moved = alert;
    moved.symbols[11] = 43;
    Bits bits = bits_of(alert, 4);
    std::ranges::copy(bits_of(moved), std::back_inserter(bits));
    int verified = 0;
    int verified_as_moved = 0;
    for (std::uint64_t seed = 1; seed <= 20; ++seed)
        for (const double cn0_dbhz : {32, 35})
            for (const HeardCall& call :
                 received(Air(3, seed).add(bits, 0.3, cn0_dbhz, 0).samples()))
                if (call.verified) {
                    EXPECT_EQ(call.verified_symbols(), call.offset_s < 2 ? alert : moved) << seed;
                    ++(call.offset_s < 2 ? verified : verified_as_moved);
                }
    // Without these, a deaf receiver would pass.
    EXPECT_GE(verified, 80);
    EXPECT_GE(verified_as_moved, 10);
}

TEST(Coherent, AnAlertTooWeakToVerifyIsShownWithItsDoubtfulDigitsMarked)
{
    constexpr std::size_t sent = 40;
    const auto calls = received(synthesise(std::vector(sent, alert), {.cn0_dbhz = 31.5}));
    EXPECT_GE(calls.size(), sent * 9 / 10);
    int marked = 0;
    int shown = 0;
    int misread = 0;
    for (const HeardCall& call : calls)
        for (std::size_t i = 0; i < std::min(call.symbols.size(), alert.symbols.size()); ++i) {
            ++(call.symbols[i] ? shown : marked);
            misread += call.symbols[i] && call.symbols[i] != alert.symbols[i] ? 1 : 0;
        }
    EXPECT_GT(marked, 0);
    EXPECT_GT(shown, marked);
    EXPECT_LE(misread * 200, shown);
}

TEST(Coherent, RareValuesAreHeardAsWellAsCommonOnes)
{
    // A tenth digit of identity, minutes and hours out of range, and a legacy nature.
    const CallSymbols odd{symbols("112 23 01 92 00 07 112 09 99 99 99 75 31 77 126 127"), {}};
    const auto verified =
        verified_in(received(synthesise(std::vector(40, odd), {.cn0_dbhz = 34.5})));
    EXPECT_GE(verified.size(), 36U);
    EXPECT_THAT(verified, testing::Each(odd));
}

TEST(Coherent, ACallThatOnlyTheDiscriminatorHeardIsMeasuredToo)
{
    Bits bits = bits_of(alert);
    // Only the last three pairs of phasing slots are left.
    bits.erase(bits.begin(), bits.begin() + 20 + 10 * character_length);
    const auto calls = received(Air(2, 5).add(bits, 1, 55, 1200).samples());
    ASSERT_EQ(calls.size(), 1U);
    EXPECT_EQ(calls[0].signal.receiver, "discriminator");
    EXPECT_NEAR(calls[0].signal.cn0_dbhz.value(), 55, 1.5);
    EXPECT_NEAR(calls[0].signal.modulation_index.value(), 2, 0.15);
}

} // namespace
} // namespace dsc::test
