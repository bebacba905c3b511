// SPDX-License-Identifier: GPL-3.0-or-later
#include "driver_turn.h"

#include <condition_variable>
#include <map>
#include <mutex>

namespace dsc {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds longest_turn{2};

struct Turns {
    std::mutex mutex;
    std::condition_variable ended;
    std::map<std::string, Clock::time_point> taken_until; // by driver
};

/// Never destroyed, since a thread that was left behind may still be here at exit.
Turns& all_turns()
{
    static auto& turns = *new Turns;
    return turns;
}

} // namespace

DriverTurn::DriverTurn(std::string driver) : m_driver(std::move(driver))
{
    Turns& turns = all_turns();
    std::unique_lock lock(turns.mutex);
    Clock::time_point& taken_until = turns.taken_until[m_driver];
    while (Clock::now() < taken_until)
        turns.ended.wait_until(lock, Clock::time_point(taken_until));
    taken_until = m_lapses_at = Clock::now() + longest_turn;
}

DriverTurn::~DriverTurn()
{
    Turns& turns = all_turns();
    const std::lock_guard lock(turns.mutex);
    // If ours has lapsed, the turn may be another's by now.
    if (Clock::time_point& taken_until = turns.taken_until[m_driver]; taken_until == m_lapses_at)
        taken_until = {};
    turns.ended.notify_all();
}

} // namespace dsc
