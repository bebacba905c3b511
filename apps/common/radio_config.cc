#include "radio_config.h"

#include "toml_file.h"

#include <dsc/protocol/channel.h>
#include <dsc/protocol/typed_position.h>

namespace dsc {
namespace {

constexpr std::size_t max_watches = 64;

std::optional<double> ship_frequency_of(std::int64_t channel)
{
    const auto pair = vhf_frequencies(static_cast<int>(std::clamp<std::int64_t>(channel, 0, 9999)));
    return pair ? std::optional(pair->ship_hz) : std::nullopt;
}

Watch watch_on(const Section& section, const Service& service)
{
    std::optional<double> frequency_hz = section.number("frequency_hz", 0, 1e10);
    if (const auto channel = section.number("channel", 1, 9999)) {
        if (frequency_hz)
            section.refuse("channel", "give this or frequency_hz, not both");
        frequency_hz = ship_frequency_of(std::llround(*channel));
        if (!frequency_hz || *channel != std::round(*channel))
            section.refuse("channel", "is not the number of a VHF channel");
    }
    if (!frequency_hz && !service.usual_frequency_hz)
        section.refuse("frequency_hz", "is missing: give this, or a VHF channel");
    const Watch watch{&service,
                      frequency_hz ? std::round(*frequency_hz) : *service.usual_frequency_hz};
    if (!service.is_on(watch.frequency_hz) && section.find("channel") != nullptr)
        section.refuse("channel", fmt::format("{} is not on it. Its frequency_hz must be {}",
                                              service.name, service.where));
    if (!service.is_on(watch.frequency_hz))
        section.refuse("frequency_hz", fmt::format("must be {}", service.where));
    return watch;
}

std::vector<Watch> listed_watches(const Section& radio)
{
    if (!radio.find("watch")->is_array_of_tables())
        radio.refuse("watch", "write each as [[radio.watch]], with double brackets");
    if (radio.find("watch")->as_array()->size() > max_watches)
        radio.refuse("watch", fmt::format("a radio may have up to {}", max_watches));
    for (const char* key : {"frequency_hz", "voice_channels"})
        if (radio.find(key) != nullptr)
            radio.refuse(key, "a radio that lists watches takes its channels from them alone");
    std::vector<Watch> watches;
    for (const toml::node* node : radio.repeated("watch", 1, max_watches)) {
        // TOML gives a key to the last heading above it.
        for (const std::string_view key : radio_keys)
            if (const toml::node* stray = node->as_table()->get(key);
                stray && key != "frequency_hz")
                throw TomlFault(stray->source(),
                                fmt::format("{} is a key of the radio: move it above the first "
                                            "[[radio.watch]]",
                                            key));
        const Section section(*node, "[[radio.watch]]", {"service", "frequency_hz", "channel"});
        const Watch watch =
            watch_on(section, *section.parsed("service", [](const std::string& name) {
                return &service_named(name);
            }));
        if (std::ranges::count(watches, watch) != 0)
            section.refuse("service", watch.name() + " is listed twice");
        watches.push_back(watch);
    }
    return watches;
}

std::optional<std::vector<double>> voice_channels_in(const Section& radio, double frequency_hz)
{
    const auto numbers = radio.list<std::int64_t>("voice_channels", "[16, 14]");
    if (!numbers)
        return std::nullopt;
    std::vector<double> frequencies;
    for (const std::int64_t number : *numbers) {
        const auto voice_hz = ship_frequency_of(number);
        if (!voice_hz || voice_hz == channel_70_hz || frequency_hz != channel_70_hz)
            radio.refuse("voice_channels", "must be VHF voice channels, on a radio for channel 70");
        if (std::ranges::count(frequencies, *voice_hz) == 0)
            frequencies.push_back(*voice_hz);
    }
    return frequencies;
}

RadioSettings settings_in(const Section& radio)
{
    RadioSettings settings{.device = radio.text("device")};
    radio.checked("device", [&] { check_device(settings.device); });
    const bool is_audio = gives_audio(settings);
    for (const char* key : {"tuning_offset_hz", "gain_db", "ppm", "upconverter_hz"})
        if (is_audio && radio.number(key, -1e10, 1e10).value_or(0) != 0)
            radio.refuse(key,
                         "audio comes already tuned, so set this in the receiver that makes it");
    settings.sample_rate_hz = radio.number(
        "sample_rate_hz", is_audio ? min_audio_rate_hz : channel_rate_hz, max_sample_rate_hz);
    settings.tuning_offset_hz = radio.number("tuning_offset_hz", -100e6, 100e6);
    settings.gain_db = radio.number("gain_db", -200, 200);
    settings.ppm = radio.number("ppm", -1000, 1000).value_or(0);
    settings.transmit = radio.flag("transmit");
    settings.transmit_gain_db = radio.number("transmit_gain_db", -200, 200);
    settings.upconverter_hz = radio.number("upconverter_hz", 0, 1e10).value_or(0);
    if (settings.upconverter_hz != 0 && settings.upconverter_hz < 1e6)
        radio.refuse("upconverter_hz", "must be in hertz, such as 125000000");
    return settings;
}

} // namespace

std::string Watch::name() const
{
    return fmt::format("{} on {}", service->name, frequency_name(frequency_hz));
}

std::vector<Watch> RadioConfig::watches_at(const RadioTuning& tuning) const
{
    std::vector<Watch> all = watches;
    const auto imply = [&](std::string_view service, double frequency_hz) {
        if (const Watch watch{&service_named(service), frequency_hz};
            receive && std::ranges::count(all, watch) == 0)
            all.push_back(watch);
    };
    for (const Watch& watch : watches)
        if (!watch.service->companion.empty())
            imply(watch.service->companion, watch.frequency_hz);
    for (const double frequency_hz : voice_channels)
        if (tuning.covers(frequency_hz))
            imply("voice", frequency_hz);
    return all;
}

Watch RadioConfig::selected_by(const Watch& watch) const
{
    const auto implying = std::ranges::find_if(watches, [&](const Watch& each) {
        return each.frequency_hz == watch.frequency_hz &&
               each.service->companion == watch.service->name &&
               each.service->channel == watch.service->channel;
    });
    return implying != watches.end() && std::ranges::count(watches, watch) == 0 ? *implying : watch;
}

const Watch* RadioConfig::sender_on(double frequency_hz) const
{
    const auto found = std::ranges::find_if(watches, [&](const Watch& watch) {
        return watch.frequency_hz == frequency_hz && watch.service->modulator != nullptr;
    });
    return settings.transmit && found != watches.end() ? &*found : nullptr;
}

RadioConfig read_radio(const Section& radio, const std::string& site)
{
    RadioConfig config{site, settings_in(radio), radio.flag("receive", true)};
    RadioSettings& settings = config.settings;
    if (!config.receive && !settings.transmit)
        radio.refuse("receive", "a radio that does not receive needs transmit = true");
    if (radio.find("watch") != nullptr) {
        config.watches = listed_watches(radio);
        for (const auto& [service, frequency_hz] : config.watches)
            settings.channels.push_back(
                {frequency_hz, service->shape_on(frequency_hz, false).passband.stop_hz});
    } else {
        config.watches = {watch_on(radio, service_named("dsc"))};
        const auto given = voice_channels_in(radio, config.watches.front().frequency_hz);
        settings.other_frequencies_hz = given.value_or(std::vector<double>());
        if (!gives_audio(settings))
            config.voice_channels =
                given.value_or(std::vector{*ship_frequency_of(16), *ship_frequency_of(14)});
    }
    settings.frequency_hz = config.watches.front().frequency_hz;
    if (settings.transmit && std::ranges::none_of(config.watches, [&](const Watch& watch) {
            return config.sender_on(watch.frequency_hz) != nullptr;
        }))
        radio.refuse("transmit", "none of its watches is of a service that the station sends");
    if (radio.find("position") != nullptr)
        config.position = radio.parsed("position", parse_coordinates);
    config.overlaps = radio.names("overlaps");
    return config;
}

} // namespace dsc
