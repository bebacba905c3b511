#include "verbs.h"

#include <dsc/format/call_json.h>
#include <dsc/format/printout.h>
#include <dsc/format/text_file.h>
#include <dsc/protocol/vocabulary.h>
#include <dsc/recording/writers.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <iostream>

namespace dsc::cli {
namespace {

constexpr std::size_t max_json_bytes = 16 << 20;

std::vector<CallSymbols> calls_in(const EncodeOptions& options)
{
    if (!options.json_file.empty()) {
        try {
            return {call_from_json(parse_json(read_text_file(options.json_file, max_json_bytes)),
                                   options.signal.band)};
        } catch (const std::exception& error) {
            throw std::runtime_error(fmt::format("{}: {}", options.json_file, error.what()));
        }
    }
    Json json = Json::object();
    for (const auto& [key, value] : options.fields)
        if (value)
            json[key] = *value;
    return {call_from_json(json, options.signal.band)};
}

void write_audio(const std::vector<CallSymbols>& calls, TestSignal signal, const std::string& path)
{
    signal.audio = true;
    std::vector<float> audio;
    for (const Iq sample : synthesise(calls, signal))
        audio.push_back(sample.real());
    write_wav(path, audio, static_cast<int>(signal.rate_hz));
}

void write_iq(const std::vector<CallSymbols>& calls, const TestSignal& signal,
              const std::string& path)
{
    // Opened at the first samples, so that a refusal leaves any old file as it was.
    std::optional<SigmfWriter> writer;
    synthesise(calls, signal, [&](std::span<const Iq> samples) {
        if (!writer) {
            writer.emplace(path, SampleFormat(), signal.rate_hz, "Simulated: made by dsc encode");
            writer->start_capture(channel_70_hz);
        }
        writer->write(samples);
    });
    writer.value().flush();
}

} // namespace

int encode(const EncodeOptions& options)
{
    const std::vector<CallSymbols> calls = calls_in(options);
    const std::string extension =
        as_key(std::filesystem::path(options.output).extension().string());
    if (extension == ".wav")
        write_audio(calls, options.signal, options.output);
    else if (extension.empty() || extension == ".sigmf_meta" || extension == ".sigmf_data")
        write_iq(calls, options.signal, options.output);
    else
        throw std::runtime_error(
            fmt::format("{}: the output must be NAME.wav or NAME.sigmf-meta", options.output));
    for (const CallSymbols& call : calls)
        std::cout << print_fields(call) << '\n';
    return EXIT_SUCCESS;
}

} // namespace dsc::cli
