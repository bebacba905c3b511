#pragma once

#include <dsc/modem/test_signal.h>
#include <dsc/radio/radio.h>

#include <filesystem>
#include <map>

// What each verb of dsc is told, and the function that carries it out. Each returns the exit
// status, or throws with the cause of its failure.

namespace dsc::cli {

struct DecodeOptions {
    std::vector<std::string> files;
    bool json = false;
};
int decode(const DecodeOptions& options);

struct EncodeOptions {
    /// The keys of a call's JSON, as far as they were given as flags.
    std::map<std::string, std::optional<std::string>> fields;
    std::string json_file;
    std::string output;
    TestSignal signal;
};
int encode(const EncodeOptions& options);

struct RecordOptions {
    RadioSettings radio;
    std::string output;
    std::optional<double> seconds;
    std::string datatype = "cf32_le";
    bool wideband = false;
    bool force = false;
};
int record(const RecordOptions& options);

struct StationOptions {
    std::string config_file;
    bool json = false;
};
int incidents(const StationOptions& options);
int log(const StationOptions& options);

struct AnswerOptions {
    std::string casualty;
    std::optional<std::string> site;
    bool yes = false;
};
/// \param action "ack" or "relay"
int answer(const StationOptions& station, std::string_view action, const AnswerOptions& options);

} // namespace dsc::cli
