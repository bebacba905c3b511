#include "config.h"

#include "program.h"

#include <dsc/format/text_file.h>
#include <dsc/protocol/channel.h>

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

namespace dsc {
namespace {

constexpr std::size_t max_file_bytes = 1 << 20;
constexpr std::size_t max_radios = 64;

// Some 35 hours of speech.
constexpr double default_budget_mb = 2000;

/// A fault at a line of the file. The line is 0 if it has none.
struct Fault : std::runtime_error {
    Fault(const toml::source_region& where, const std::string& what)
        : std::runtime_error(what), line(where.begin.line)
    {
    }

    std::size_t line;
};

/// One table of the file. It refuses keys that it was not told of, so that a typo is never ignored.
class Section {
public:
    Section(const toml::node& node, std::string name, std::initializer_list<std::string_view> keys)
        : m_table(node.as_table()), m_name(std::move(name))
    {
        if (m_table == nullptr)
            throw Fault(node.source(), fmt::format("{} must be a section", m_name));
        for (const auto& [key, value] : *m_table)
            if (std::ranges::count(keys, key.str()) == 0)
                throw Fault(key.source(), fmt::format("{} has no key \"{}\": its keys are {}",
                                                      m_name, key.str(), fmt::join(keys, ", ")));
    }

    const toml::node* find(std::string_view key) const { return m_table->get(key); }

    [[noreturn]] void refuse(std::string_view key, std::string_view why) const
    {
        throw Fault(find(key) != nullptr ? find(key)->source() : m_table->source(),
                    fmt::format("{} {}: {}", m_name, key, why));
    }

    std::string text(std::string_view key, std::optional<std::string> otherwise = {}) const
    {
        const auto value = get<std::string>(key, "must be text, in quotes");
        if (!value && !otherwise)
            refuse(key, "is missing");
        std::string result = trimmed(value ? *value : *otherwise);
        if (result.empty() || one_line(result) != result)
            refuse(key, "must be one line, and not empty");
        return result;
    }

    /// Reads text with \p parse, which throws std::invalid_argument.
    auto parsed(std::string_view key, auto parse, std::optional<std::string> otherwise = {}) const
    try {
        return parse(text(key, std::move(otherwise)));
    } catch (const std::invalid_argument& error) {
        refuse(key, error.what());
    }

    bool flag(std::string_view key, bool otherwise = false) const
    {
        return get<bool>(key, "must be true or false, without quotes").value_or(otherwise);
    }

    std::optional<double> number(std::string_view key, double least, double most) const
    {
        const toml::node* node = find(key);
        if (node == nullptr)
            return std::nullopt;
        const auto value = node->value<double>();
        if (!value || !(*value >= least && *value <= most))
            refuse(key, fmt::format("must be a number from {:.0f} to {:.0f}", least, most));
        return value;
    }

    template <typename Value>
    std::optional<std::vector<Value>> list(std::string_view key, std::string_view example) const
    {
        const toml::node* node = find(key);
        if (node == nullptr)
            return std::nullopt;
        const toml::array* array = node->as_array();
        if (array == nullptr ||
            !std::all_of(array->begin(), array->end(),
                         [](const toml::node& item) { return item.is<Value>(); }))
            refuse(key, fmt::format("must be a list such as {}", example));
        std::vector<Value> values;
        for (const toml::node& item : *array)
            values.push_back(item.value<Value>().value());
        return values;
    }

private:
    template <typename Value>
    std::optional<Value> get(std::string_view key, std::string_view otherwise_why) const
    {
        const toml::node* node = find(key);
        if (node != nullptr && !node->is<Value>())
            refuse(key, otherwise_why);
        return node != nullptr ? node->value<Value>() : std::nullopt;
    }

    const toml::table* m_table;
    std::string m_name;
};

double frequency_in(const Section& radio)
{
    const double frequency_hz = radio.number("frequency_hz", 0, 1e10).value_or(channel_70_hz);
    // The MF/HF band of DSC leaves out a frequency that was written in kHz or MHz by mistake.
    if (frequency_hz != channel_70_hz &&
        (frequency_hz < 400e3 || band_at(frequency_hz) != Band::mf_hf))
        radio.refuse("frequency_hz",
                     "must be 156525000 for channel 70, or on MF/HF, such as 2187500");
    return frequency_hz;
}

std::optional<std::vector<double>> voice_channels_in(const Section& radio)
{
    const auto numbers = radio.list<std::int64_t>("voice_channels", "[16, 14]");
    if (!numbers)
        return std::nullopt;
    std::vector<double> frequencies;
    for (const std::int64_t number : *numbers) {
        const auto pair =
            vhf_frequencies(static_cast<int>(std::clamp<std::int64_t>(number, 0, 9999)));
        if (!pair || pair->ship_hz == channel_70_hz || frequency_in(radio) != channel_70_hz)
            radio.refuse("voice_channels", "must be VHF voice channels, on a radio for channel 70");
        if (std::ranges::count(frequencies, pair->ship_hz) == 0)
            frequencies.push_back(pair->ship_hz);
    }
    return frequencies;
}

PrinterConfig read_printer(const toml::node& node, const std::filesystem::path& folder)
{
    const Section printer(node, "[printer]", {"device", "command"});
    const auto command = printer.list<std::string>("command", R"(["lp", "-d", "log"])");
    if (command.has_value() == (printer.find("device") != nullptr) || (command && command->empty()))
        printer.refuse("device", "give either this or a command");
    return command ? PrinterConfig{{}, *command}
                   : PrinterConfig{folder / printer.text("device"), {}};
}

RadioConfig read_radio(const toml::node& node)
{
    const Section radio(node, "[[radio]]",
                        {"site", "device", "frequency_hz", "transmit", "sample_rate_hz",
                         "tuning_offset_hz", "gain_db", "ppm", "transmit_gain_db", "receive",
                         "voice_channels"});
    if (!radio.flag("receive", true) && !radio.flag("transmit"))
        radio.refuse("receive", "a radio that does not receive needs transmit = true");
    const auto voice_channels = voice_channels_in(radio);
    return {radio.text("site"),
            {.device = radio.text("device"),
             .frequency_hz = frequency_in(radio),
             .sample_rate_hz = radio.number("sample_rate_hz", channel_rate_hz, max_sample_rate_hz),
             .tuning_offset_hz = radio.number("tuning_offset_hz", -100e6, 100e6),
             .gain_db = radio.number("gain_db", -200, 200),
             .ppm = radio.number("ppm", -1000, 1000).value_or(0),
             .transmit = radio.flag("transmit"),
             .transmit_gain_db = radio.number("transmit_gain_db", -200, 200),
             .other_frequencies_hz = voice_channels.value_or(std::vector<double>())},
            radio.flag("receive", true),
            voice_channels};
}

Config read_config(const toml::table& document, const std::filesystem::path& folder)
{
    const Section file(document, "the file",
                       {"station", "console", "radio", "printer", "recordings"});
    if (file.find("station") == nullptr)
        throw Fault({}, "there is no [station] section");
    const Section station(
        *file.find("station"), "[station]",
        {"mmsi", "name", "data_dir", "directory", "answer_test_calls", "escalate_after_s"});

    Config config;
    config.mmsi = station.parsed("mmsi", [](const std::string& text) { return Mmsi(text); });
    config.name = station.text("name", config.mmsi.text());
    config.folder = folder;
    config.data_dir = (folder / station.text("data_dir", "data")).lexically_normal();

    if (station.find("directory") != nullptr)
        config.directory = (folder / station.text("directory")).lexically_normal();
    config.answer_test_calls = station.flag("answer_test_calls");
    config.escalate_after = std::chrono::duration<double>(
        station.number("escalate_after_s", 1, 3600).value_or(config.escalate_after.count()));
    if (const toml::node* node = file.find("printer"))
        config.printer = read_printer(*node, folder);
    std::optional<double> budget_mb;
    if (const toml::node* node = file.find("recordings"))
        budget_mb = Section(*node, "[recordings]", {"budget_mb"}).number("budget_mb", 0, 1e9);
    config.recording_budget_bytes = std::llround(budget_mb.value_or(default_budget_mb) * 1e6);

    if (const toml::node* node = file.find("console")) {
        const Section console(*node, "[console]", {"listen"});
        config.listen = console.parsed("listen", Endpoint::parse, config.listen.text());
        if (!config.listen.is_loopback())
            console.refuse("listen", "must be on loopback, because the API is not encrypted");
    }

    const toml::array* radios = document["radio"].as_array();
    if (radios == nullptr || radios->empty() || radios->size() > max_radios)
        throw Fault({},
                    fmt::format("there must be 1 to {} [[radio]] sections, with double brackets",
                                max_radios));
    for (const toml::node& radio : *radios)
        config.radios.push_back(read_radio(radio));
    return config;
}

/// toml++ says where, but the line itself shows which key it was.
Fault syntax_fault(const toml::parse_error& error, std::string_view text)
{
    for (std::size_t line = 1; line < error.source().begin.line; ++line)
        text.remove_prefix(text.find('\n') + 1);
    return {error.source(), fmt::format("`{:.80}`: {}", trimmed(text.substr(0, text.find('\n'))),
                                        error.description())};
}

toml::table parse_toml(const std::string& text)
try {
    return toml::parse(text);
} catch (const toml::parse_error& error) {
    throw syntax_fault(error, text);
}

} // namespace

Config load_config(const std::filesystem::path& file)
try {
    return read_config(parse_toml(read_text_file(file, max_file_bytes)),
                       absolute(file).parent_path());
} catch (const Fault& fault) {
    const std::string line = fault.line == 0 ? "" : fmt::format(":{}", fault.line);
    throw std::runtime_error(fmt::format("{}{}: {}", file.string(), line, fault.what()));
} catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("{}: {}", file.string(), error.what()));
}

Directory directory_of(const Config& config)
{
    return config.directory.empty() ? Directory() : Directory::load(config.directory);
}

Directory directory_or_none(const Config& config)
try {
    return directory_of(config);
} catch (const std::exception& error) {
    complain(fmt::format("warning: names are left out: {}", error.what()));
    return {};
}

} // namespace dsc
