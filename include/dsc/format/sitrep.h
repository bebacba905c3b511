// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/format/json.h>
#include <dsc/logbook/entry.h>

#include <map>

namespace dsc {

/// A situation report in the form of the IAMSAR Manual. The short form has the items A to F.
struct Sitrep {
    struct Item {
        char letter;
        std::string_view key; ///< In the API, and as an option of `dsc sitrep`.
        std::string_view title;
    };

    static constexpr std::size_t short_form_items = 6;
    static constexpr std::array<Item, 13> form = {{
        {'A', "identity", "IDENTITY OF CASUALTY"},
        {'B', "position", "POSITION"},
        {'C', "situation", "SITUATION"},
        {'D', "persons", "NUMBER OF PERSONS AT RISK"},
        {'E', "assistance", "ASSISTANCE REQUIRED"},
        {'F', "rcc", "CO-ORDINATING RCC"},
        {'G', "description", "DESCRIPTION OF CASUALTY"},
        {'H', "weather", "WEATHER ON SCENE"},
        {'J', "actions", "INITIAL ACTIONS TAKEN"},
        {'K', "search", "SEARCH AREA"},
        {'L', "instructions", "CO-ORDINATING INSTRUCTIONS"},
        {'M', "plans", "FUTURE PLANS"},
        {'N', "additional", "ADDITIONAL INFORMATION"},
    }};

    static constexpr std::size_t max_bytes = 50'000;

    bool is_exercise = false;
    Importance priority = Importance::distress;
    std::string date_time; ///< As "271235 UTC NOV 98".
    std::string from;
    std::string to;
    int number = 0;
    bool is_final = false;
    std::string incident; ///< Its id, which keeps the form from being logged under another.
    bool is_short = false;
    std::map<std::string, std::string, std::less<>> items; ///< By key. Each may have several lines.

    /// An item's later lines are indented, so that none can pass for the next item.
    std::string text() const;

    /// Reads what text() wrote, and a person may since have edited.
    /// \throws std::invalid_argument naming the line or the item
    static Sitrep parse(std::string_view text);

    bool operator==(const Sitrep&) const = default;
};

/// The incident's next SITREP. What the log cannot know is carried over from the last one.
/// \param incident as incident_json() gives it, perhaps with what a station adds
/// \param timeline its entries, oldest first
/// \param centre the name of this station
Sitrep draft_sitrep(const Json& incident, std::span<const Entry> timeline,
                    const std::string& centre, Time now);

} // namespace dsc
