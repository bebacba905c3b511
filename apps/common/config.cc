#include "config.h"

#include <dsc/format/text_file.h>

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

namespace dsc {
namespace {

constexpr std::size_t max_file_bytes = 1 << 20;
constexpr std::size_t max_radios = 64;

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

    bool flag(std::string_view key) const
    {
        return get<bool>(key, "must be true or false, without quotes").value_or(false);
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

RadioConfig read_radio(const toml::node& node)
{
    const Section radio(node, "[[radio]]",
                        {"site", "device", "frequency_hz", "transmit", "sample_rate_hz",
                         "tuning_offset_hz", "gain_db", "ppm", "transmit_gain_db"});
    return {radio.text("site"),
            {.device = radio.text("device"),
             .frequency_hz = frequency_in(radio),
             .sample_rate_hz = radio.number("sample_rate_hz", channel_rate_hz, max_sample_rate_hz),
             .tuning_offset_hz = radio.number("tuning_offset_hz", -100e6, 100e6),
             .gain_db = radio.number("gain_db", -200, 200),
             .ppm = radio.number("ppm", -1000, 1000).value_or(0),
             .transmit = radio.flag("transmit"),
             .transmit_gain_db = radio.number("transmit_gain_db", -200, 200)}};
}

Config read_config(const toml::table& document, const std::filesystem::path& folder)
{
    const Section file(document, "the file", {"station", "console", "radio"});
    if (file.find("station") == nullptr)
        throw Fault({}, "there is no [station] section");
    const Section station(*file.find("station"), "[station]", {"mmsi", "name", "data_dir"});

    Config config;
    config.mmsi = station.parsed("mmsi", [](const std::string& text) { return Mmsi(text); });
    config.name = station.text("name", config.mmsi.text());
    config.folder = folder;
    config.data_dir = (folder / station.text("data_dir", "data")).lexically_normal();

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

} // namespace dsc
