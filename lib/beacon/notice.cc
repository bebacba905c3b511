#include <dsc/beacon/notice.h>

#include <dsc/beacon/message.h>
#include <dsc/format/text_file.h>
#include <dsc/logbook/entry.h>
#include <dsc/protocol/typed_position.h>

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <regex>

namespace dsc::beacon {
namespace {

// Every repetition in these expressions has a bound, since the library's matcher is recursive.

constexpr std::size_t most_of_each = 10;
constexpr std::size_t longest_line = 120;

/// In upper case, with single spaces, no empty lines, and '*' for a degree sign.
std::string simplified(std::string_view typed)
{
    static const std::vector<std::pair<std::regex, const char*>> replacements = {
        {std::regex("\r\n?"), "\n"},
        {std::regex(R"(°|º|˚|(?:\b|(\d))DEG(?:REES?)?\b\.?)"), "$1*"},
        {std::regex(R"(['"\t|]|′|″|’|”|´|\xC2\xA0|\xEF\xBB\xBF|\b(MIN|SEC)(S|UTES|ONDS)?\b)"), " "},
        {std::regex("−|–|—"), "-"},
        {std::regex(R"(\b(N|S)(?:ORTH|OUTH)\b|\b(E|W)(?:AST|EST)\b)"), "$1$2"}};
    std::string text(typed);
    std::ranges::transform(text, text.begin(),
                           [](unsigned char each) { return std::toupper(each); });
    for (const auto& [pattern, with] : replacements)
        text = std::regex_replace(text, pattern, with);
    std::string tidy;
    for (const char each : text) {
        const char last = tidy.empty() ? '\n' : tidy.back();
        // A mail that is passed on has marks before its lines.
        if (last == '\n' ? std::string_view(" >\n").find(each) == std::string_view::npos
                         : each != ' ' || last != ' ')
            tidy += each;
    }
    return tidy;
}

bool has(const std::string& text, const char* pattern)
{
    return std::regex_search(text, std::regex(pattern));
}

auto matches(const std::string& text, const std::regex& pattern)
{
    return std::ranges::subrange(std::sregex_iterator(text.begin(), text.end(), pattern),
                                 std::sregex_iterator());
}

std::string line_at(const std::string& text, std::size_t place)
{
    const std::size_t start = text.rfind('\n', place) + 1;
    const std::size_t from = std::max(start, place - std::min(place, longest_line / 2));
    return trimmed(text.substr(from, std::min(text.find('\n', place) - from, longest_line)));
}

void add_once(std::vector<std::string>& list, const std::string& value)
{
    if (list.size() < most_of_each && std::ranges::count(list, value) == 0)
        list.push_back(value);
}

void find_hex_ids(const std::string& text, Notice& notice)
{
    // In one piece, in threes of five, or in the groups of the second generation.
    static const std::regex pattern(
        R"(\b([\dA-F]{12} [\dA-F]{11}|([\dA-F]{6}[ -]){3}[\dA-F]{5}|([\dA-F]{5}[ -]){4}[\dA-F]{3}|)"
        R"(([\dA-F]{5}[ -]){2}[\dA-F]{5}|[\dA-F]{15,51})\b)");
    std::vector<std::string> unlabelled;
    for (const std::smatch& match : matches(text, pattern)) {
        const std::size_t place = match.position();
        const std::size_t from = place - std::min<std::size_t>(place, 30);
        const bool is_labelled = has(text.substr(from, place - from), R"(HEX|BEACON|\bUIN\b)");
        // Otherwise a long number may be a telephone's, or a mail's.
        if (!is_labelled &&
            (!has(match.str(), "[A-F]") || has(line_at(text, place), "MESSAGE-ID|BOUNDARY|SMTP")))
            continue;
        try {
            add_once(is_labelled ? notice.hex_ids : unlabelled, parse_hex_id(match.str()));
        } catch (const std::invalid_argument& error) {
            if (is_labelled)
                add_once(notice.warnings, fmt::format("{}: {}", match.str(), error.what()));
        }
    }
    for (const std::string& id : unlabelled)
        if (std::ranges::count(notice.hex_ids, beacon_key(id), beacon_key) == 0)
            add_once(notice.hex_ids, id);
}

/// An Inmarsat number has nine digits too, so only the label tells an MMSI.
void find_mmsis(const std::string& text, Notice& notice)
{
    static const std::regex pattern(
        R"(\bMMSI(?: ALL 9 DIGITS| NUMBER| NO)?[ .:=#)/\n-]{0,12}(\d{3}) ?(\d{3}) ?(\d{3})\b)");
    for (const std::smatch& match : matches(text, pattern))
        add_once(notice.mmsis, match.format("$1$2$3"));
}

std::vector<std::string> numbers_in(const std::string& angle)
{
    static const std::regex number(R"([\d.,]{1,20})");
    return {std::sregex_token_iterator(angle.begin(), angle.end(), number), {}};
}

/// Empty if the halves are of different forms. A table's column before the latitude is dropped.
std::string paired(const std::smatch& match, bool letter_first)
{
    std::vector<std::string> latitude = numbers_in(match[letter_first ? 2 : 1]);
    std::vector<std::string> longitude = numbers_in(match[letter_first ? 4 : 3]);
    if (letter_first && longitude.size() > latitude.size())
        longitude.resize(latitude.size());
    if (latitude.size() < longitude.size())
        return "";
    if (!letter_first)
        latitude.erase(latitude.begin(), latitude.end() - std::ssize(longitude));
    const char* sign = latitude.size() == 1 && has(match.str(), R"(\*)") ? "°" : "";
    return fmt::format("{}{}{} {}{}{}", fmt::join(latitude, " "), sign,
                       match.str(letter_first ? 1 : 2), fmt::join(longitude, " "), sign,
                       match.str(letter_first ? 3 : 4));
}

/// A longitude with a label may come first, unless it has a latitude before it as well.
std::string latitude_first(const std::string& text)
{
    static const std::regex pair(
        R"(\b(LON(?:G|GITUDE)?\b[-+\d .,:=*EW]{4,50})(\n?)(LAT(?:ITUDE)?\b[-+\d .,:=*NS]{4,50}))");
    std::smatch first;
    const bool is_swapped = std::regex_search(text, first, pair) &&
                            !has(first.prefix().str(), R"(\bLAT(ITUDE)?\b[ .:=]{0,9}[-+\dNS])");
    return is_swapped ? std::regex_replace(text, pair, "$3 $1\n") : text;
}

void find_places(const std::string& given, Notice& notice)
{
    const std::string angle =
        R"((\d{1,7}(?:[.,]\d{1,8})?(?:[ *:-]{1,3}\d{1,2}(?:[.,]\d{1,6})?(?!\d)){0,2})[ *]{0,3})";
    const std::string label = R"([ .:=]{0,30})";
    const std::string gap = R"((?:[ ,;/\n]|-(?= )){0,6}(?:LON(?:G|GITUDE)?)" + label + ")?";
    const std::string decimal = R"(([-+]?\d{1,3}[.,]\d{3,9})\*?)";
    enum class Form { letter_last, letter_first, decimal_degrees };
    static const std::vector<std::pair<std::regex, Form>> forms = {
        {std::regex(R"(\b)" + angle + "([NS])-?" + gap + angle + R"(([EW])\b)"), Form::letter_last},
        {std::regex(R"(\b([NS]) ?)" + angle + gap + "([EW]) ?" + angle), Form::letter_first},
        {std::regex(R"(\b(?:LAT(?:ITUDE)?|POS(?:ITION)?|LAT/LONG?))" + label + decimal +
                    R"((?![\d.]))" + gap + decimal),
         Form::decimal_degrees}};
    const std::string text = latitude_first(given);
    std::string rest = text;
    std::vector<std::tuple<int, std::size_t, Coordinates>> found;
    for (const auto& [pattern, form] : forms)
        for (const std::string searched = rest;
             const std::smatch& match : matches(searched, pattern)) {
            const std::string typed = form == Form::decimal_degrees
                                          ? match.format("$1;$2")
                                          : paired(match, form == Form::letter_first);
            if (typed.empty())
                continue;
            rest.replace(match.position(), match.length(), match.length(), '#');
            const std::string line = line_at(text, match.position());
            const int rank = has(line, "RESOLVED|CONFIRMED|MCC REF") ? 0
                             : has(line, "ENCODED|GNSS|GPS")         ? 1
                                                                     : 2;
            try {
                found.emplace_back(rank, match.position(), parse_coordinates(typed));
            } catch (const std::invalid_argument& error) {
                add_once(notice.warnings, error.what());
            }
            if (found.size() + notice.warnings.size() >= 2 * most_of_each)
                break;
        }
    std::ranges::sort(found, {}, [](const auto& each) {
        return std::pair(std::get<0>(each), std::get<1>(each));
    });
    for (const auto& [rank, at, place] : found)
        if (std::ranges::count(notice.places, place, &Notice::Place::place) == 0)
            notice.places.push_back({place, std::regex_replace(one_line(line_at(text, at)),
                                                               std::regex(R"((\d) ?\*)"), "$1°")});
}

void find_times(const std::string& text, Notice& notice)
{
    const std::string time = R"(([01]\d|2[0-3]):?([0-5]\d))";
    const std::string month = "(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)";
    static const std::vector<std::regex> forms = {
        // One with an offset from UTC is a mail's.
        std::regex(
            R"((?:^|[^\d:+-])([01]\d|2[0-3]):([0-5]\d)(?::\d\d)?(?![:\d]| ?[-+](?!00:?00)\d\d))"),
        std::regex(R"(\b[0-3]\d )" + time + R"((?:\d\d)? )" + month),            // 18 1830 FEB
        std::regex(R"(\b[0-3]\d)" + time + " ?(?:Z\\b|(?:UTC )?" + month + ")"), // 181830Z FEB
        std::regex(R"(\b)" + time + R"((?:\d\d)? ?(?:UTC|GMT|Z)\b)")};
    // The satellites' next passes are still to come.
    const std::string searched = text.substr(0, text.find("NEXT PASS"));
    static const std::regex of_position("POS|FIX|UPDATE|[NS] ?\\d{2,5}[ .*]");
    static const std::regex of_alert("DETECT|ACTIVAT|ALERT");
    static const std::regex of_mail("^(DATE|SENT|RECEIVED):");
    std::vector<std::tuple<int, std::size_t, std::string>> found;
    std::string rest = searched;
    for (const std::regex& form : forms)
        for (const std::string left = rest; const std::smatch& match : matches(left, form)) {
            const std::string line = line_at(text, match.position(1));
            rest.replace(match.position(), match.length(), match.length(), '#');
            found.emplace_back(std::regex_search(line, of_position) ? 0
                               : std::regex_search(line, of_alert)  ? 1
                               : std::regex_search(line, of_mail)   ? 3
                                                                    : 2,
                               match.position(), match.format("$1$2"));
        }
    std::ranges::sort(found);
    for (const auto& each : found)
        add_once(notice.times, std::get<2>(each));
}

std::string nature_in(const std::string& text)
{
    static const std::regex labelled(R"((?:NATURE|EMERGENCY CODE|DISTRESS TYPE)[^\n]{0,80})");
    constexpr std::array<std::pair<const char*, const char*>, 10> words{
        {{"FIRE|EXPLOSION", "fire"},
         {"FLOOD", "flooding"},
         {"COLLISION", "collision"},
         {"GROUND", "grounding"},
         {"LISTING|CAPSIZ", "listing"},
         {"SINKING", "sinking"},
         {"ADRIFT|DISABLED", "adrift"},
         {"ABANDON", "abandoning"},
         {"PIRA(CY|TE)", "piracy"},
         {"OVERBOARD", "man_overboard"}}};
    if (std::smatch line; std::regex_search(text, line, labelled))
        for (const auto& [pattern, key] : words)
            if (has(line.str(), pattern))
                return key;
    return "";
}

} // namespace

Notice read_notice(std::string_view typed)
{
    if (typed.size() > Notice::max_bytes)
        throw std::invalid_argument(
            fmt::format("a notice may have up to {} bytes", Notice::max_bytes));
    const std::string text = simplified(typed);
    Notice notice;
    find_hex_ids(text, notice);
    find_mmsis(text, notice);
    find_places(text, notice);
    find_times(text, notice);
    notice.nature = nature_in(text);
    notice.source = !notice.hex_ids.empty() || has(text, "SARSAT") ? Source::epirb
                    : has(text, R"(INMARSAT|\b(LES|MES|IMN)\b)")   ? Source::inmarsat
                                                                   : Source::other;

    const auto warn_if = [&](bool is_so, const char* warning) {
        if (is_so)
            notice.warnings.emplace_back(warning);
    };
    warn_if(notice.hex_ids.empty() && notice.mmsis.empty(), "it has no hex ID and no MMSI");
    warn_if(notice.hex_ids.size() > 1 || notice.mmsis.size() > 1,
            "it names more than one casualty");
    warn_if(notice.places.empty(), "no position was found in it");
    warn_if(notice.places.size() > 1, "it has more than one position: check which is right");
    warn_if(has(text, R"(SHIP SECURITY|\bSSAS\b)"),
            "it speaks of a ship security alert, which is covert: do not call or relay");
    return notice;
}

} // namespace dsc::beacon
