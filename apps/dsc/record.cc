#include "program.h"
#include "verbs.h"

#include <dsc/modem/channel_selector.h>
#include <dsc/recording/writers.h>

#include <fmt/core.h>

#include <csignal>
#include <iostream>

namespace dsc::cli {
namespace {

using Clock = std::chrono::steady_clock;

// An unplugged radio reports no error: its reads just time out.
constexpr std::chrono::seconds longest_silence{5};

volatile std::sig_atomic_t interrupted = 0;

} // namespace

int record(const RecordOptions& options)
{
    const SampleFormat format = SampleFormat::named(options.datatype);
    if (!format.complex)
        throw std::runtime_error("--datatype must be a complex type, such as ci16_le");
    if (const SigmfPair files(options.output); exists(files.data) && !options.force)
        throw std::runtime_error(
            fmt::format("{} exists: --force replaces it", files.data.string()));

    Radio radio(options.radio);
    ChannelSelector selector(radio.rate_hz(), options.radio.frequency_hz - radio.centre_hz());
    const double rate_hz = options.wideband ? radio.rate_hz() : channel_rate_hz;
    const bool simulated = options.radio.device.find("dscsim") != std::string::npos;
    SigmfWriter writer(options.output, format, rate_hz,
                       simulated ? "Simulated: dsc record on driver=dscsim" : "Made by dsc record");
    writer.start_capture(options.wideband ? radio.centre_hz() : options.radio.frequency_hz, now());
    writer.flush();

    for (const int signal : {SIGINT, SIGTERM})
        std::signal(signal, [](int) { interrupted = 1; });
    auto left = static_cast<std::size_t>(std::min(options.seconds.value_or(1e9), 1e9) * rate_hz);
    auto last_samples = Clock::now();
    std::vector<Iq> channel;
    while (left > 0 && interrupted == 0 && Clock::now() < last_samples + longest_silence) {
        std::span<const Iq> samples = radio.read();
        if (!samples.empty())
            last_samples = Clock::now();
        if (!options.wideband) {
            channel.clear();
            selector.process(samples, channel);
            samples = channel;
        }
        samples = samples.first(std::min(left, samples.size()));
        writer.write(samples);
        left -= samples.size();
    }
    writer.flush();
    if (left > 0 && interrupted == 0)
        throw std::runtime_error("the radio stopped giving samples; what came before is saved");
    std::cout << writer.files().meta.string() << '\n';
    return EXIT_SUCCESS;
}

} // namespace dsc::cli
