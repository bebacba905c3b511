// SPDX-License-Identifier: GPL-3.0-or-later
#include <dsc/modem/call_merger.h>

#include <dsc/protocol/frame.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace dsc {
namespace {

constexpr double same_start_bits = 4;
constexpr double waiting_bits = 150;

// Longer than any receiver can be behind another.
constexpr double memory_s = 60;

/// Near its threshold, a receiver can misread a symbol or two and the ECC to match. Two ships
/// differ in more.
bool is_misreading(const HeardCall& one, const HeardCall& other)
{
    constexpr std::size_t most_misread = 4;
    if (one.signal.receiver == other.signal.receiver || one.symbols.size() != other.symbols.size())
        return false;
    return std::inner_product(one.symbols.begin(), one.symbols.end(), other.symbols.begin(),
                              std::size_t{0}, std::plus(), std::not_equal_to()) <= most_misread;
}

double bits_between(const HeardCall& first, const HeardCall& second)
{
    return (second.offset_s - first.offset_s) * keying(first.band).baud;
}

/// The phasing's six equal characters also match up to five symbols early or late. A receiver that
/// falls for that reads the call's own symbols in the wrong places.
bool is_slipped_reading(const HeardCall& damaged, const HeardCall& whole)
{
    constexpr double symbol_bits = 2 * character_length;
    constexpr double most_slip_symbols = 5;
    constexpr std::ptrdiff_t least_agreeing = 4;
    const double late_bits = bits_between(whole, damaged);
    const double slip = std::round(late_bits / symbol_bits);
    if (damaged.verified || !whole.verified || std::abs(slip) > most_slip_symbols ||
        std::abs(late_bits - slip * symbol_bits) >= same_start_bits)
        return false;
    std::ptrdiff_t agreeing = 0;
    for (std::ptrdiff_t place = std::lround(slip); const HeardSymbol symbol : damaged.symbols) {
        if (place >= 0 && place < std::ssize(whole.symbols) && symbol == whole.symbols[place])
            ++agreeing;
        ++place;
    }
    return agreeing >= least_agreeing && 4 * agreeing >= 3 * readable_count(damaged.symbols);
}

/// Two whole calls that differ are two calls, even if they began together.
bool is_same(const HeardCall& one, const HeardCall& other)
{
    if (one.band != other.band)
        return false;
    if (std::abs(bits_between(one, other)) >= same_start_bits)
        return is_slipped_reading(one, other) || is_slipped_reading(other, one);
    return !one.verified || !other.verified || one.symbols == other.symbols ||
           is_misreading(one, other);
}

auto quality(const HeardCall& call)
{
    return std::tuple(call.verified, !call.expansion.empty(), readable_count(call.symbols));
}

/// A strong call also has a faint image on the other side of a radio's centre.
bool is_better(const HeardCall& one, const HeardCall& other)
{
    constexpr double image_rejection_db = 10;
    if (quality(one) != quality(other) || !one.signal.level_dbfs || !other.signal.level_dbfs)
        return quality(one) > quality(other);
    return *one.signal.level_dbfs > *other.signal.level_dbfs + image_rejection_db;
}

} // namespace

bool CallMerger::would_take(const HeardCall& call) const
{
    // A whole call is worth reporting even after a damaged copy of it was.
    const auto settles = [&](const HeardCall& reported) {
        return is_same(reported, call) && (reported.verified || !call.verified);
    };
    const auto is_as_good = [&](const Report& each) {
        return is_same(each.call, call) && !is_better(call, each.call);
    };
    return std::ranges::none_of(m_reported, settles) && std::ranges::none_of(m_waiting, is_as_good);
}

void CallMerger::add(const HeardCall& call, std::size_t source)
{
    if (!would_take(call))
        return;
    const auto twin = std::ranges::find_if(
        m_waiting, [&](const Report& each) { return is_same(each.call, call); });
    if (twin == m_waiting.end())
        m_waiting.push_back({call, source});
    else
        *twin = {call, source};
}

std::vector<CallMerger::Report> CallMerger::take(double now_s, double busy_since_s)
{
    if (m_waiting.empty())
        return {};
    const auto ready = std::ranges::stable_partition(m_waiting, [&](const Report& each) {
        const double end_s = each.call.offset_s + each.call.duration_s;
        const double bit_s = 1 / keying(each.call.band).baud;
        return !each.call.verified &&
               (now_s < end_s + waiting_bits * bit_s || busy_since_s < end_s);
    });
    std::vector<Report> reports(ready.begin(), ready.end());
    m_waiting.erase(ready.begin(), ready.end());
    std::ranges::stable_sort(reports, {}, [](const Report& each) { return each.call.offset_s; });

    std::erase_if(m_reported,
                  [&](const HeardCall& call) { return call.offset_s < now_s - memory_s; });
    for (const Report& report : reports)
        m_reported.push_back(report.call);
    return reports;
}

} // namespace dsc
