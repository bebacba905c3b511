// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/messages.h>

#include "symbols.h"

#include <nlohmann/json.hpp>

namespace gr::dsc {
namespace {

using ::dsc::Json;

constexpr int max_depth = 16;

// pmt::is_dict() goes by how a list was built, so a dictionary from Python may not pass it.
bool is_dictionary(const pmt::pmt_t& message)
{
    return pmt::is_pair(message) && pmt::is_pair(pmt::car(message)) &&
           pmt::is_symbol(pmt::caar(message));
}

Json converted(const pmt::pmt_t& message, int depth)
{
    if (depth > max_depth)
        throw std::invalid_argument("the message is nested too deeply");
    if (pmt::is_null(message))
        return nullptr;
    if (pmt::is_bool(message))
        return pmt::to_bool(message);
    if (pmt::is_symbol(message))
        return pmt::symbol_to_string(message);
    if (pmt::is_integer(message))
        return pmt::to_long(message);
    if (pmt::is_uint64(message))
        return pmt::to_uint64(message);
    if (pmt::is_real(message))
        return pmt::to_double(message);
    if (pmt::is_u8vector(message))
        return pmt::u8vector_elements(message);
    if (pmt::is_s32vector(message))
        return pmt::s32vector_elements(message);
    if (pmt::is_vector(message) || pmt::is_tuple(message)) {
        const pmt::pmt_t tuple = pmt::to_tuple(message);
        Json list = Json::array();
        for (std::size_t i = 0; i < pmt::length(message); ++i)
            list.push_back(converted(pmt::tuple_ref(tuple, i), depth + 1));
        return list;
    }
    if (!is_dictionary(message))
        throw std::invalid_argument(
            "a message may hold only dictionaries, lists, text and numbers");
    Json object = Json::object();
    // A dictionary lists its newest key first.
    for (pmt::pmt_t rest = pmt::reverse(message); pmt::is_pair(rest); rest = pmt::cdr(rest))
        object[pmt::symbol_to_string(pmt::caar(rest))] = converted(pmt::cdar(rest), depth + 1);
    return object;
}

} // namespace

pmt::pmt_t to_message(const Json& json)
{
    if (json.is_object()) {
        pmt::pmt_t dictionary = pmt::make_dict();
        for (const auto& [key, value] : json.items())
            dictionary = pmt::dict_add(dictionary, symbol(key), to_message(value));
        return dictionary;
    }
    if (json.is_array()) {
        pmt::pmt_t list = pmt::make_vector(json.size(), pmt::PMT_NIL);
        for (std::size_t i = 0; i < json.size(); ++i)
            pmt::vector_set(list, i, to_message(json[i]));
        return list;
    }
    if (json.is_boolean())
        return pmt::from_bool(json.get<bool>());
    if (json.is_number_integer())
        return pmt::from_long(json.get<long>());
    if (json.is_number())
        return pmt::from_double(json.get<double>());
    return json.is_string() ? symbol(json.get<std::string>()) : pmt::PMT_NIL;
}

Json from_message(const pmt::pmt_t& message)
try {
    if (pmt::is_pdu(message) && pmt::is_u8vector(pmt::cdr(message))) {
        const std::vector<std::uint8_t> bytes = pmt::u8vector_elements(pmt::cdr(message));
        return ::dsc::parse_json(std::string(bytes.begin(), bytes.end()));
    }
    return converted(message, 0);
} catch (const pmt::wrong_type&) {
    throw std::invalid_argument("a dictionary in a message must have text for its keys");
}

} // namespace gr::dsc
