#pragma once

#include "config.h"

#include <dsc/protocol/heard_call.h>

#include <functional>

namespace dsc {

/// One radio and its flowgraph:
///
///     radio -> channel selector -> decoder -> on_call
///     transmit() -> encoder -> modulator -> radio -> on_result
///
/// The two functions are called on the flowgraph's threads, and must not wait.
class Site {
public:
    using OnCall = std::function<void(const HeardCall&)>;

    /// \p error is empty if the call went out whole.
    using OnResult =
        std::function<void(std::int64_t ticket, const std::optional<std::string>& error)>;

    /// Opens the radio. \throws std::runtime_error
    Site(RadioConfig config, OnCall on_call, OnResult on_result);
    ~Site();

    void start();

    /// Returns once the last call heard has been handed over.
    void stop();

    void transmit(std::int64_t ticket, const CallSymbols& call);

    const std::string& name() const { return m_config.site; }
    double frequency_hz() const { return m_config.settings.frequency_hz; }
    bool may_transmit() const { return m_config.settings.transmit; }
    bool is_receiving() const;

private:
    struct Flowgraph;

    RadioConfig m_config;
    std::unique_ptr<Flowgraph> m_flowgraph;
};

} // namespace dsc
