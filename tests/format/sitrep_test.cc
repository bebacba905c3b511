// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include <dsc/format/sitrep.h>

#include <random>

namespace dsc::test {
namespace {

using testing::HasSubstr;

const std::string short_form = "DISTRESS\n271235 UTC NOV 98\nFROM: MRCC Turku\nTO: MRSC Vaasa\n"
                               "SAR SITREP 2\nCASE: abc-1\n"
                               "A. IDENTITY OF CASUALTY: Merikotka\n"
                               "B. POSITION: 59°26'N 024°12'E\n"
                               "C. SITUATION: fire\n   spreading\n"
                               "D. NUMBER OF PERSONS AT RISK: 5\n"
                               "E. ASSISTANCE REQUIRED: NOT GIVEN\n"
                               "F. CO-ORDINATING RCC: MRCC Turku\n";

std::string with(std::string text, const std::string& old, const std::string& replacement)
{
    return text.replace(text.find(old), old.size(), replacement);
}

TEST(Sitrep, HasTheLettersOfTheIamsarFormWhichLeavesOutI)
{
    std::string letters;
    for (const Sitrep::Item& item : Sitrep::form)
        letters += item.letter;
    EXPECT_EQ(letters, "ABCDEFGHJKLMN");
}

TEST(Sitrep, IsReadAndWrittenInItsShortForm)
{
    const Sitrep sitrep = Sitrep::parse(short_form);
    EXPECT_TRUE(sitrep.is_short);
    EXPECT_EQ(sitrep.number, 2);
    EXPECT_EQ(sitrep.items.at("situation"), "fire\nspreading");
    EXPECT_EQ(sitrep.items.at("assistance"), "");
    EXPECT_EQ(sitrep.text(), short_form);
    EXPECT_EQ(Sitrep::parse(with(short_form, "C. ", "C.\u00a0")).text(), short_form);
}

TEST(Sitrep, AnEditThatBreaksTheFormIsRefusedWithItsCause)
{
    const auto refusal = [](const std::string& old, const std::string& replacement) {
        return complaint([&] { Sitrep::parse(with(short_form, old, replacement)); });
    };
    EXPECT_THAT(refusal("SAR SITREP 2\n", ""), HasSubstr("SAR SITREP 1"));
    EXPECT_THAT(refusal("D. NUMBER", "NUMBER"), HasSubstr("D. NUMBER OF PERSONS"));
    EXPECT_THAT(refusal("   spreading", "A. Virtanen is hurt"), HasSubstr("item A stands twice"));
    EXPECT_THAT(refusal("DISTRESS", "DISTRES"), HasSubstr("\"DISTRES\" is no part"));
    EXPECT_THAT(refusal("fire", std::string(Sitrep::max_bytes, 'x')), HasSubstr("up to 50000"));
}

TEST(Sitrep, NoTextOfAnItemCanPassForAnotherItemOrForTheHeading)
{
    const std::vector<std::string> lines = {"A. Virtanen", "F. CO-ORDINATING RCC: none",
                                            "TO: all",     "SAR SITREP 9",
                                            "EXERCISE",    "CASE: other-1",
                                            "Utö"};
    std::mt19937 random(1);
    const auto some_lines = [&] {
        std::string text = lines.at(random() % lines.size());
        while (random() % 2 == 0)
            text += '\n' + lines.at(random() % lines.size());
        return text;
    };
    for (int trial = 0; trial < 100; ++trial) {
        Sitrep sitrep = Sitrep::parse(short_form);
        sitrep.is_short = false;
        sitrep.to = some_lines();
        for (const Sitrep::Item& item : Sitrep::form)
            sitrep.items[std::string(item.key)] = some_lines();
        ASSERT_TRUE(Sitrep::parse(sitrep.text()) == sitrep) << sitrep.text();
    }
}

} // namespace
} // namespace dsc::test
