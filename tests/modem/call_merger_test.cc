// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include <dsc/modem/call_merger.h>

#include <cmath>

namespace dsc::test {
namespace {

/// \param late_bits by which the tolerant receiver's call begins after the other
std::vector<HeardSymbols> merged(const std::string& coherent, const std::string& tolerant,
                                 double late_bits = 0)
{
    CallMerger merger;
    for (const auto& [text, receiver, start_bits] :
         {std::tuple(coherent, "coherent", 0.0),
          std::tuple(tolerant, "discriminator", late_bits)}) {
        HeardCall call = heard_call(text);
        call.signal.receiver = receiver;
        call.offset_s = 1 + start_bits / 1200;
        merger.add(call);
    }
    std::vector<HeardSymbols> calls;
    for (const CallMerger::Report& report : merger.take(HUGE_VAL, HUGE_VAL))
        calls.push_back(report.call.symbols);
    return calls;
}

TEST(CallMerger, AMisreadingThatPassesTheEccIsNotASecondCall)
{
    // As the two receivers read one simulated call at 45 dB-Hz.
    const std::string sent =
        "120 0 70 84 18 90 108 73 11 24 5 20 118 126 126 126 126 126 126 126 117";
    const std::string misread =
        "120 0 70 88 18 86 108 73 11 24 5 20 118 126 126 126 126 126 126 126 117";
    EXPECT_THAT(merged(sent, misread), testing::ElementsAre(heard(sent)));
}

const std::string relay =
    "116 112 00 23 02 00 00 112 23 01 92 00 00 105 05 92 60 24 12 07 22 100 127";

// Its category stands where an alert has its format.
TEST(CallMerger, ARelayThatIsAlsoReadOneSymbolLateIsNotAnAlertAsWell)
{
    EXPECT_THAT(merged(relay, "112 ?? 23 02 ?? ?? 112 23 ?? 94 00 ?? 105 ?? ?? ??", 20),
                testing::ElementsAre(heard(relay)));
}

TEST(CallMerger, NorIsItWhenReadOneSymbolEarly)
{
    EXPECT_THAT(merged(relay, "116 116 112 ?? 23 02 ?? ?? 112 23 ?? ?? 00 ?? ?? ??", -21),
                testing::ElementsAre(heard(relay)));
}

TEST(CallMerger, ADamagedAlertThatBeginsOneSymbolAfterAnotherCallIsKept)
{
    for (const char* alert : {"112 23 04 41 00 00 105 06 ?? 00 21 30 07 22 100 127",
                              "112 ?? ?? ?? 00 00 ?? ?? ?? ?? ?? ?? ?? ?? ?? ??",
                              "112 ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? ??"})
        EXPECT_THAT(merged(relay, alert, 20), testing::ElementsAre(heard(relay), heard(alert)));
}

TEST(CallMerger, TwoShipsThatBeginTogetherAreTwoCalls)
{
    EXPECT_EQ(merged(merikotka_alert, "112 23 04 41 00 00 105 06 01 00 21 30 07 22 100 127").size(),
              2U);
}

} // namespace
} // namespace dsc::test
