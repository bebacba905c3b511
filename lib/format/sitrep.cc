// SPDX-License-Identifier: GPL-3.0-or-later
// The SITREP as text, written and read.

#include <dsc/format/sitrep.h>

#include "../protocol/replace_all.h"
#include "csv_reader.h"

#include <dsc/format/text_file.h>
#include <dsc/protocol/vocabulary.h>

#include <fmt/core.h>

#include <algorithm>
#include <regex>
#include <sstream>

namespace dsc {
namespace {

constexpr std::string_view nothing = "NOT GIVEN";
constexpr std::size_t max_heading_bytes = 1000;

std::string indented(const std::string& text)
{
    std::istringstream lines(text);
    std::string result;
    for (std::string line; std::getline(lines, line);) {
        std::ranges::replace(line, '\t', ' ');
        if (const std::string words = one_line(trimmed(line)); !words.empty())
            result += (result.empty() ? "" : "\n   ") + words;
    }
    return result.empty() ? std::string(nothing) : result;
}

std::string unless_nothing(const std::string& text)
{
    return lower_case(text) == lower_case(nothing) ? "" : text;
}

class Reader {
public:
    void take(const std::string& line)
    {
        const std::string words = trimmed(line);
        if (words.empty())
            return;
        if (const Sitrep::Item* item = item_begun_by(line))
            begin(*item, trimmed(line.substr(2)));
        else if (m_is_in_items || (m_open != nullptr && line.starts_with(' ')))
            m_open->append(m_open->empty() ? "" : "\n").append(words);
        else
            take_heading(words);
    }

    Sitrep finish()
    {
        if (m_sitrep.number == 0)
            throw std::invalid_argument("it has no line such as \"SAR SITREP 1\"");
        for (const Sitrep::Item& item : std::span(Sitrep::form).first(Sitrep::short_form_items))
            if (!m_sitrep.items.contains(item.key))
                throw std::invalid_argument(fmt::format(
                    "it has no item \"{}. {}\" at the start of a line", item.letter, item.title));
        m_sitrep.is_short = m_sitrep.items.size() == Sitrep::short_form_items;
        m_sitrep.to = unless_nothing(m_sitrep.to);
        for (auto& [key, text] : m_sitrep.items)
            text = unless_nothing(text);
        return m_sitrep;
    }

private:
    static const Sitrep::Item* item_begun_by(const std::string& line)
    {
        const auto* item = std::ranges::find(Sitrep::form, line.front(), &Sitrep::Item::letter);
        return item != Sitrep::form.end() && line.substr(1, 2) == ". " ? item : nullptr;
    }

    void begin(const Sitrep::Item& item, const std::string& rest)
    {
        const std::string title = lower_case(item.title) + ':';
        const auto [place, is_new] = m_sitrep.items.emplace(
            item.key,
            lower_case(rest).starts_with(title) ? trimmed(rest.substr(title.size())) : rest);
        if (!is_new)
            throw std::invalid_argument(fmt::format(
                "item {} stands twice: indent a line that only goes on with an item", item.letter));
        m_open = &place->second;
        m_is_in_items = true;
    }

    void take_heading(const std::string& line)
    {
        static const std::regex numbered(R"(SAR SITREP (\d{1,4})( AND FINAL)?)", std::regex::icase);
        static const std::regex dated(R"(\d{6} ?(UTC|Z) [A-Z]{3} \d{2,4})", std::regex::icase);
        if (line.size() > max_heading_bytes)
            throw std::invalid_argument("a line of the heading is too long");
        const std::string label = lower_case(line.substr(0, line.find(':')));
        const std::map<std::string, std::string*> labelled = {
            {"from", &m_sitrep.from}, {"to", &m_sitrep.to}, {"case", &m_sitrep.incident}};
        std::smatch parts;
        m_open = nullptr;
        if (labelled.contains(label) && line.size() > label.size()) {
            m_open = labelled.at(label);
            *m_open = trimmed(line.substr(label.size() + 1));
        } else if (label == "exercise") {
            m_sitrep.is_exercise = true;
        } else if (std::ranges::count(names_of<Importance>, label) != 0) {
            m_sitrep.priority = named<Importance>(label);
        } else if (std::regex_match(line, parts, numbered)) {
            m_sitrep.number = std::stoi(parts[1]);
            m_sitrep.is_final = parts[2].matched;
        } else if (std::regex_match(line, dated)) {
            m_sitrep.date_time = line;
        } else {
            throw std::invalid_argument(fmt::format(
                "\"{:.60}\" is no part of the heading, which has the priority, the date and time, "
                "FROM:, TO:, SAR SITREP and CASE:",
                one_line(line)));
        }
    }

    Sitrep m_sitrep;
    std::string* m_open = nullptr; // what a further line goes on with
    bool m_is_in_items = false;
};

} // namespace

std::string Sitrep::text() const
{
    std::string whole =
        fmt::format("{}{}\n{}\nFROM: {}\nTO: {}\nSAR SITREP {}{}\nCASE: {}\n",
                    is_exercise ? "EXERCISE\n" : "", upper_case(key_of(priority)), date_time,
                    indented(from), indented(to), number, is_final ? " AND FINAL" : "", incident);
    for (const Item& item : std::span(form).first(is_short ? short_form_items : form.size())) {
        const auto given = items.find(item.key);
        whole += fmt::format("{}. {}: {}\n", item.letter, item.title,
                             indented(given != items.end() ? given->second : ""));
    }
    return whole;
}

Sitrep Sitrep::parse(std::string_view text)
{
    if (text.size() > max_bytes)
        throw std::invalid_argument(fmt::format("a SITREP may have up to {} bytes", max_bytes));
    Reader reader;
    std::string plain(text);
    replace_all(plain, no_break_space, " ");
    std::istringstream lines(plain);
    for (std::string line; std::getline(lines, line);)
        reader.take(line);
    return reader.finish();
}

} // namespace dsc
