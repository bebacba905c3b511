// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "symbols.h"

#include <gnuradio/basic_block.h>
#include <pmt/pmt.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <optional>
#include <string>

// Each block on the way to the air says on its `status` port what became of a call.

namespace gr::dsc {

// GNU Radio 3.10.5's own logger does not compile as C++20.
inline void log_error(const gr::basic_block& block, const std::exception& error)
{
    static const auto logger = spdlog::stderr_logger_mt("gr-dsc");
    logger->error("{}: {}", block.alias(), error.what());
}

inline pmt::pmt_t status_port()
{
    return symbol("status");
}

/// The `id` in a call's dictionary or a PDU's metadata, or `PMT_NIL`.
inline pmt::pmt_t id_in(const pmt::pmt_t& message)
try {
    const pmt::pmt_t dictionary = pmt::is_pdu(message) ? pmt::car(message) : message;
    return pmt::dict_ref(dictionary, symbol("id"), pmt::PMT_NIL);
} catch (const pmt::wrong_type&) {
    return pmt::PMT_NIL;
}

inline pmt::pmt_t status_of(const pmt::pmt_t& message, const std::optional<std::string>& error)
{
    pmt::pmt_t status = pmt::dict_add(pmt::make_dict(), symbol("id"), id_in(message));
    status = pmt::dict_add(status, symbol("sent"), pmt::from_bool(!error));
    return error ? pmt::dict_add(status, symbol("error"), symbol(*error)) : status;
}

} // namespace gr::dsc
