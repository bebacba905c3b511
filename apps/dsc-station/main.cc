#include "command_line.h"
#include "daemon.h"

int main(int argc, char** argv)
{
    return dsc::run_program("dsc-station", [&] {
        CLI::App app("Keeps a DSC watch, until SIGTERM. Operate it with dsc.", "dsc-station");
        app.footer("Example:\n  dsc-station --config station.toml");
        std::string config_file;
        app.add_option("-c,--config", config_file, "The station's configuration, in TOML")
            ->type_name("FILE")
            ->required();
        if (const auto status = dsc::parse_arguments(app, argc, argv))
            return *status;
        dsc::run_daemon(dsc::load_config(config_file));
        return EXIT_SUCCESS;
    });
}
