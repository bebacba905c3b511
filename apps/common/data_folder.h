#pragma once

#include "endpoint.h"

#include <filesystem>
#include <optional>

namespace dsc {

/// Where a station keeps its files. Each failure is a std::runtime_error that names one.
class DataFolder {
public:
    explicit DataFolder(std::filesystem::path folder) : m_folder(std::move(folder)) {}

    const std::filesystem::path& path() const { return m_folder; }
    std::filesystem::path logbook() const { return m_folder / "logbook.sqlite"; }
    std::filesystem::path printouts() const { return m_folder / "printout"; }

    std::filesystem::path users() const { return m_folder / "users.json"; }
    std::filesystem::path sessions() const { return m_folder / "sessions.json"; }

    std::string read_token() const;

    /// Makes a token if there is none, and leaves it readable by its owner alone.
    std::string ensure_token() const;

    /// Where the station that holds this folder listens. Empty if none does, or it is not ready.
    std::optional<Endpoint> running_station() const;

    /// A station's hold on the folder. It ends with the process, however that ends.
    class Claim {
    public:
        /// Creates the folder if need be. Throws if another station holds it.
        explicit Claim(const DataFolder& folder);
        ~Claim();

        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;

        /// Tells running_station() where the API is.
        void announce(const Endpoint& endpoint) const;

    private:
        std::filesystem::path m_file;
        int m_descriptor;
    };

private:
    std::filesystem::path token_file() const { return m_folder / "api-token"; }
    std::filesystem::path lock_file() const { return m_folder / "station.lock"; }

    std::filesystem::path m_folder;
};

} // namespace dsc
