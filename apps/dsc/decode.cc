#include "program.h"
#include "verbs.h"

#include <dsc/format/call_json.h>
#include <dsc/format/printout.h>
#include <dsc/recording/decode.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <iostream>

namespace dsc::cli {
namespace {

std::string shown(const HeardCall& call, const std::string& file, bool as_json)
{
    if (!as_json)
        return print_call(
            {file, fmt::format("{:.3f} s", call.offset_s), "RX", printed_level(call.signal)}, call);
    Json json = call_json(call);
    json["file"] = file;
    return json_line(json) + '\n';
}

} // namespace

int decode(const DecodeOptions& options)
{
    int status = EXIT_SUCCESS;
    for (const std::string& file : options.files) {
        try {
            const auto recording = open_recording(file);
            decode_recording(*recording, [&](const HeardCall& call) {
                std::cout << shown(call, file, options.json) << std::flush;
            });
            for (const std::string& warning : recording->warnings())
                complain(fmt::format("{}: warning: {}", file, warning));
        } catch (const std::exception& error) {
            complain(fmt::format("{}: {}", file, error.what()));
            status = EXIT_FAILURE;
        }
    }
    return status;
}

} // namespace dsc::cli
