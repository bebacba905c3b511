// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pmt/pmt.h>

#include <mutex>
#include <string>

namespace gr::dsc {

/// Use this for pmt::intern() and pmt::mp(). GNU Radio 3.10.5 reads its table of symbols without a
/// lock, so a block could get a symbol that another's thread had only half made.
inline pmt::pmt_t symbol(const std::string& text)
{
    static std::mutex table;
    const std::lock_guard lock(table);
    return pmt::intern(text);
}

} // namespace gr::dsc
