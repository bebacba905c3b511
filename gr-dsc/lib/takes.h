// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "symbols.h"

#include <dsc/service/receiver.h>
#include <pmt/pmt.h>

// Messages, speech and clips as PDUs. watch_decoder.h gives their form.

namespace gr::dsc {

inline pmt::pmt_t to_pdu(const ::dsc::Take& take, double frequency_hz)
{
    pmt::pmt_t about = pmt::make_dict();
    about = pmt::dict_add(about, symbol("frequency_hz"), pmt::from_double(frequency_hz));
    about = pmt::dict_add(about, symbol("rate_hz"), pmt::from_double(take.rate_hz));
    about = pmt::dict_add(about, symbol("is_audio"), pmt::from_bool(take.is_audio));
    about = pmt::dict_add(about, symbol("age_s"), pmt::from_double(take.age_s));
    if (take.snr_db)
        about = pmt::dict_add(about, symbol("snr_db"), pmt::from_double(*take.snr_db));
    return pmt::cons(about, pmt::init_c32vector(take.samples.size(), take.samples));
}

/// A message, as the bytes of its JSON.
inline pmt::pmt_t to_pdu(const std::string& text, const pmt::pmt_t& metadata)
{
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
    return pmt::cons(metadata, pmt::init_u8vector(text.size(), bytes));
}

/// `PMT_NIL` if it has no such key.
inline pmt::pmt_t metadata_of(const pmt::pmt_t& pdu, const char* key)
{
    return pmt::dict_ref(pmt::car(pdu), symbol(key), pmt::PMT_NIL);
}

inline ::dsc::Take take_in(const pmt::pmt_t& pdu)
{
    const pmt::pmt_t snr_db = metadata_of(pdu, "snr_db");
    return {pmt::c32vector_elements(pmt::cdr(pdu)), pmt::to_double(metadata_of(pdu, "rate_hz")),
            pmt::to_bool(metadata_of(pdu, "is_audio")), pmt::to_double(metadata_of(pdu, "age_s")),
            pmt::is_null(snr_db) ? std::nullopt : std::optional(pmt::to_double(snr_db))};
}

} // namespace gr::dsc
