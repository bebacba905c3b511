// The command line of dsc. This is the only file that knows CLI11, which is slow to compile.

#include "command_line.h"
#include "verbs.h"

namespace dsc::cli {
namespace {

class CommandLine {
public:
    CommandLine()
    {
        m_app.footer("Example:\n  dsc decode recording.sigmf-meta\n\n"
                     "Each verb has a --help of its own.");
        m_app.add_option("-c,--config", m_station.config_file, "The station to talk to")
            ->type_name("FILE");
        m_app.require_subcommand(0, 1)->fallthrough();
        add_decode();
        add_encode();
        add_record();
        add_station_verbs();
    }

    int run(int argc, char** argv)
    {
        if (const auto status = parse_arguments(m_app, argc, argv))
            return *status;
        if (m_app.get_subcommands().empty()) {
            complain(
                "name a verb: decode, encode, record, incidents, ack, relay or log (see --help)");
            return usage_error;
        }
        return m_actions.at(m_app.get_subcommands().front())();
    }

private:
    CLI::App& add_verb(const std::string& name, const std::string& purpose,
                       const std::string& example, std::function<int()> action)
    {
        CLI::App* verb = m_app.add_subcommand(name, purpose);
        verb->footer("Example:\n  " + example);
        m_actions[verb] = std::move(action);
        return *verb;
    }

    void add_decode()
    {
        CLI::App& verb = add_verb("decode", "Print the calls in recordings",
                                  "dsc decode --json alert.sigmf-meta scanner.wav",
                                  [this] { return decode(m_decode); });
        verb.add_option("files", m_decode.files, "SigMF, WAV or MP3")
            ->type_name("FILE")
            ->required();
        verb.add_flag("--json", m_decode.json, "One JSON object a line");
    }

    void add_encode()
    {
        CLI::App& verb =
            add_verb("encode", "Write a call to a file, as IQ or audio. Nothing is transmitted",
                     "dsc encode distress_alert --from 230192000 --nature fire \\\n"
                     "      --position '59 26N 024 12E' --utc 0722 --repeats 5 -o alert.sigmf-meta",
                     [this] { return encode(m_encode); });
        auto* json = verb.add_option("--json", m_encode.json_file,
                                     "Calls as dsc decode --json prints them; - for standard input")
                         ->type_name("FILE");
        const auto field = [&](const std::string& flag, const std::string& key,
                               const std::string& type, const std::string& help) {
            verb.add_option(flag, m_encode.fields[key], help)
                ->type_name(type)
                ->excludes(json)
                ->group("The call");
        };
        field("kind", "kind", "KIND",
              "distress_alert, distress_ack, distress_cancel, distress_relay, distress_relay_ack, "
              "announcement, individual, individual_ack, unable_ack, test, test_ack and others");
        field("--from", "from", "MMSI", "The sender");
        field("--to", "to", "MMSI", "A station or group; all ships if left out");
        field("--area", "area", "AREA", "North-west corner and size, as '60N 020E 3x5'");
        field("--category", "category", "WORD", "routine, safety or urgency");
        field("--casualty", "casualty", "MMSI", "Who is in distress, in an ack or relay");
        field("--nature", "nature", "WORD", "fire, flooding, sinking, man_overboard and others");
        field("--position", "position", "PLACE",
              "'59 26N 024 12E', \"59°26.5'N 24°12'E\" or 59.4333,24.2");
        field("--utc", "utc", "HHMM", "The time of that position");
        field("--channel", "receive_channel", "CHANNEL", "The working channel, as 16 or 2182kHz");
        field("--reason", "telecommand2", "WORD", "Why unable: busy, no_operator and others");

        verb.add_option("-o,--output", m_encode.output,
                        "NAME.wav for audio, or NAME.sigmf-meta for IQ")
            ->type_name("FILE")
            ->required();
        TestSignal& signal = m_encode.signal;
        verb.add_option("--rate", signal.rate_hz, "Sample rate")
            ->type_name("HZ")
            ->capture_default_str();
        verb.add_option("--repeats", signal.repeats, "Times to send each call, with no gap");
        verb.add_option("--offset", signal.offset_hz, "Frequency error")->type_name("HZ");
        verb.add_option("--cn0", signal.cn0_dbhz, "Add noise, to this C/N0")->type_name("DB-HZ");
        verb.add_option("--seed", signal.seed, "For the noise");
        verb.add_option("--gap", signal.gap_s, "Quiet before and after each call")
            ->type_name("SECONDS")
            ->capture_default_str();
    }

    void add_record()
    {
        CLI::App& verb = add_verb("record", "Record channel 70 from a radio to SigMF",
                                  "dsc record --device driver=rtlsdr --seconds 60 -o harbour",
                                  [this] { return record(m_record); });
        RadioSettings& radio = m_record.radio;
        verb.add_option("--device", radio.device, "SoapySDR arguments")->required();
        verb.add_option("-o,--output", m_record.output, "The recording's name")
            ->type_name("FILE")
            ->required();
        verb.add_option("--seconds", m_record.seconds, "How long; until Ctrl-C if left out")
            ->check(CLI::PositiveNumber.description(""));
        verb.add_option("--rate", radio.sample_rate_hz, "The radio's sample rate")->type_name("HZ");
        verb.add_option("--gain", radio.gain_db, "The radio's gain")->type_name("DB");
        verb.add_option("--ppm", radio.ppm, "How fast its crystal runs")
            ->check(CLI::Range(-1000.0, 1000.0));
        verb.add_option("--datatype", m_record.datatype, "SigMF type, such as ci16_le")
            ->capture_default_str();
        verb.add_flag("--wideband", m_record.wideband, "Keep all that the radio gives, not 48 kHz");
        verb.add_flag("--force", m_record.force, "Replace a recording of that name");
    }

    void add_station_verbs()
    {
        add_verb("incidents", "List a station's incidents", "dsc --config station.toml incidents",
                 [this] { return incidents(m_station); })
            .add_flag("--json", m_station.json, "One JSON object a line");
        add_answer("ack", "Acknowledge a distress alert");
        add_answer("relay", "Relay a distress to all ships");
        add_verb("log", "Print a station's log, whether it is running or not",
                 "dsc --config station.toml log --json", [this] { return log(m_station); })
            .add_flag("--json", m_station.json, "One JSON object a line");
    }

    void add_answer(const std::string& name, const std::string& purpose)
    {
        CLI::App& verb = add_verb(name, purpose, "dsc --config station.toml " + name + " 230192000",
                                  [this, name] { return answer(m_station, name, m_answer); });
        verb.add_option("casualty", m_answer.casualty, "The casualty's MMSI, or the incident's id")
            ->type_name("MMSI")
            ->required();
        verb.add_option("--site", m_answer.site, "Transmit from here, not from where it was heard");
        verb.add_flag("-y,--yes", m_answer.yes, "Transmit without showing the call and asking");
    }

    CLI::App m_app{"Digital Selective Calling: decode, encode, record, and operate a station.",
                   "dsc"};
    std::map<const CLI::App*, std::function<int()>> m_actions;
    DecodeOptions m_decode;
    EncodeOptions m_encode;
    RecordOptions m_record;
    StationOptions m_station;
    AnswerOptions m_answer;
};

} // namespace
} // namespace dsc::cli

int main(int argc, char** argv)
{
    return dsc::run_program("dsc", [&] { return dsc::cli::CommandLine().run(argc, argv); });
}
