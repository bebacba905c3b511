#include <dsc/format/printout.h>

#include <dsc/format/field_text.h>
#include <dsc/format/text_file.h>
#include <dsc/protocol/expansion.h>

#include <fmt/format.h>

namespace dsc {
namespace {

std::string line(std::string_view label, std::string_view value)
{
    return fmt::format("{:<20}{}\n", fmt::format("{}:", label), value);
}

std::string_view label_of(Field field)
{
    switch (field) {
    case Field::format:
        return "Format";
    case Field::to:
        return "Address";
    case Field::area:
        return "Area";
    case Field::category:
        return "Category";
    case Field::from:
    case Field::atis_identity:
        return "Identification";
    case Field::telecommand1:
        return "Telecommand 1";
    case Field::telecommand2:
        return "Telecommand 2";
    case Field::casualty:
        return "Dist-ID";
    case Field::nature:
        return "Nature of Distress";
    case Field::position:
        return "Position";
    case Field::utc:
        return "UTC";
    case Field::follow_up:
        return "Telecommand";
    case Field::receive_channel:
        return "Receive on";
    case Field::transmit_channel:
        return "Transmit on";
    case Field::duration:
        return "Duration";
    case Field::number:
        return "Number";
    case Field::eos:
        return "Eos";
    case Field::padding:
        break;
    }
    return {};
}

std::string listed(std::span<const HeardSymbol> symbols)
{
    std::vector<std::string> numbers;
    for (const HeardSymbol& symbol : symbols)
        numbers.push_back(symbol ? fmt::format("{:02}", *symbol) : "??");
    return fmt::to_string(fmt::join(numbers, " "));
}

std::string print_expansion(const Dissection& call, const Symbols& symbols)
{
    const Expansion expansion = parse_expansion(symbols);
    std::string lines;
    const HeardSymbols* position = call.find(Field::position);
    auto whole = position != nullptr ? plain_text({Field::position, *position}) : std::nullopt;
    if (const auto& fine = expansion.fine_position; fine && whole) {
        whole->insert(whole->rfind('\''), fmt::format(".{:04}", fine->longitude));
        whole->insert(whole->find('\''), fmt::format(".{:04}", fine->latitude));
        lines += line("Fine position", *whole);
    }
    return lines;
}

} // namespace

std::string print_fields(std::span<const HeardSymbol> symbols, const Symbols& expansion)
{
    const Dissection call = dissect(symbols);
    std::string lines;
    for (const FieldValue& value : call.fields)
        lines += line(label_of(value.field), printed_text(value));
    if (call.kind == CallKind::distress_cancel)
        lines += line("Meaning", "DISTRESS CANCELLED BY THE SENDER");
    if (call.kind == CallKind::unknown)
        lines += line("Symbols", listed(symbols));
    return lines + print_expansion(call, expansion);
}

std::string print_fields(const CallSymbols& call)
{
    return print_fields(as_heard(call.symbols), call.expansion);
}

std::string print_call(std::vector<std::string> heading, const HeardCall& call)
{
    std::erase(heading, "");
    if (!call.verified)
        heading.emplace_back("UNVERIFIED: ANY FIELD MAY BE WRONG");
    return fmt::format("{}\n{}\n", one_line(fmt::to_string(fmt::join(heading, "  "))),
                       print_fields(call.symbols, call.expansion));
}

std::string printed_level(const SignalFigures& signal)
{
    return signal.level_dbfs ? fmt::format("{:.1f} dBFS", *signal.level_dbfs) : "";
}

} // namespace dsc
