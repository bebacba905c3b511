#include "support.h"

#include <dsc/protocol/channel.h>
#include <dsc/protocol/typed_position.h>

namespace dsc::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(Position, EachQuadrantHasItsDigit)
{
    const std::vector<std::pair<Coordinates, std::string>> places = {
        {{50.5, 1.4}, "05 03 00 01 24"},
        {{50.5, -1.4}, "15 03 00 01 24"},
        {{-33.85, 151.2}, "23 35 11 51 12"},
        {{-54.8, -68.3}, "35 44 80 68 18"}};
    for (const auto& [place, text] : places) {
        EXPECT_EQ(Position(place).symbols(), symbols(text));
        const auto back = Position::from_symbols(symbols(text)).coordinates().value();
        EXPECT_NEAR(back.latitude_deg, place.latitude_deg, 1e-9);
        EXPECT_NEAR(back.longitude_deg, place.longitude_deg, 1e-9);
    }
}

TEST(Position, TheFinerPositionAddsToTheMagnitude)
{
    const auto place =
        Position::from_symbols(symbols("15 02 70 03 31")).coordinates({6490, 5380}).value();
    EXPECT_NEAR(place.latitude_deg, 50 + 27.6490 / 60, 1e-9);
    EXPECT_NEAR(place.longitude_deg, -(3 + 31.5380 / 60), 1e-9);
    EXPECT_EQ(FinePosition::of(place), (FinePosition{6490, 5380}));
}

TEST(Position, DigitsThatNameNoPlaceGiveNone)
{
    for (const char* text : {"99 99 99 99 99", "09 99 99 99 99", "45 03 00 01 24", "05 07 50 01 24",
                             "09 10 00 01 24", "05 03 01 81 00"})
        EXPECT_FALSE(Position::from_symbols(symbols(text)).coordinates()) << text;
}

TEST(Area, IsItsNorthWestCornerAndSize)
{
    EXPECT_EQ(Area(-11, 12, 3, 5).symbols(), symbols("21 10 12 03 05"));
    EXPECT_EQ(Area(10, -20, 20, 30).symbols(), symbols("11 00 20 20 30"));
}

TEST(TypedPosition, TakesWhatMarinersType)
{
    const std::vector<std::pair<std::string, Coordinates>> typed = {
        {"59 26N 024 12E", {59 + 26 / 60.0, 24.2}},
        {"59°26.5'N 24°12'E", {59 + 26.5 / 60, 24.2}},
        {"59° 26,5′ n, 024° 12′ e", {59 + 26.5 / 60, 24.2}},
        {"59-26.5N 024-12.0E", {59 + 26.5 / 60, 24.2}},
        {"5926N 02412E", {59 + 26 / 60.0, 24.2}},
        {"5926.5N 02412.0E", {59 + 26.5 / 60, 24.2}},
        {"S33 51 30 W070 30 00", {-(33 + 51.5 / 60), -70.5}},
        {"024 12E 59 26N", {59 + 26 / 60.0, 24.2}},
        {"59.4333,24.2", {59.4333, 24.2}},
        {" -0.5, -179.25 ", {-0.5, -179.25}},
        {"59.4333N 24.2E", {59.4333, 24.2}},
        {"59.26°N 24.12°E", {59.26, 24.12}},
        {"59,4333; 24,2", {59.4333, 24.2}}};
    for (const auto& [text, place] : typed) {
        EXPECT_NEAR(parse_coordinates(text).latitude_deg, place.latitude_deg, 1e-9) << text;
        EXPECT_NEAR(parse_coordinates(text).longitude_deg, place.longitude_deg, 1e-9) << text;
    }
}

TEST(TypedPosition, ThePrintoutsFormIsAmbiguous)
{
    EXPECT_THAT(complaint([] { parse_coordinates("59.26N 024.12E"); }),
                AllOf(HasSubstr("\"59 26N 024 12E\""), HasSubstr("\"59.26,24.12\"")));
}

TEST(TypedPosition, RefusesTheRest)
{
    for (const char* text :
         {"", "59", "59 26 24 12", "59 26N", "59 60N 24 12E", "91N 24E", "59N 181E", "59N 24N",
          "59.5 26N 24 12E", "-59N 24E", "nan,nan", "59,4,24,2", "1.2.3,4", "N E"})
        EXPECT_THROW(parse_coordinates(text), std::invalid_argument) << text;
}

TEST(Channel, EachFormHasItsDigits)
{
    const std::vector<std::pair<std::string, std::string>> forms = {
        {"CH 16", "90 00 16"},
        {"CH 2019", "90 20 19"},
        {"8291.0 kHz", "08 29 10"},
        {"12345.67 kHz", "41 23 45 67"}};
    for (const auto& [text, digits] : forms) {
        EXPECT_EQ(Channel::parse(text).symbols(), symbols(digits));
        EXPECT_EQ(Channel::from_symbols(symbols(digits)).text(), text);
    }
    EXPECT_EQ(Channel::from_symbols(symbols("30 04 01")).text(), "HF CH 401");
    EXPECT_THROW(Channel::parse("30000kHz"), std::invalid_argument);
}

} // namespace
} // namespace dsc::test
