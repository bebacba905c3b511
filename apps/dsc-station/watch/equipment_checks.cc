// SPDX-License-Identifier: GPL-3.0-or-later
#include "equipment_checks.h"

#include "../log/recorder.h"
#include "../network/network.h"
#include "radio_thread.h"

#include <spdlog/fmt/fmt.h>

#include <algorithm>
#include <utility>

namespace dsc {
namespace {

using namespace std::chrono_literals;
using std::chrono::ceil;

// As a piece of equipment, another station has this before its name.
const std::string station_prefix = "station ";

// Less than this is NTP at work.
constexpr auto least_clock_step = 2s;

} // namespace

void check_radio(const RadioThread& radio, AlarmBoard& board)
{
    const RadioThread::Status status = radio.status();
    const AlarmBoard::Equipment equipment{radio.name(), radio.site(), radio.frequency_hz()};
    for (const auto& [condition, fault] : status.faults)
        board.show_cause(equipment, condition, fault);
    // A fault is over only once the radio works: one that is absent has not stopped being silent.
    if (!status.receiving)
        return;
    for (const Condition condition : RadioThread::conditions)
        if (!status.faults.contains(condition))
            board.show(equipment, condition, std::nullopt);
    for (const auto& [watch, channel, is_behind] : status.watches)
        board.show({radio.name() + ", " + watch.name(), radio.site(), watch.frequency_hz},
                   Condition::overflowing,
                   is_behind
                       ? std::optional("this watch has fallen behind, and is losing its signal")
                       : std::nullopt,
                   "it has caught up");
}

void check_printout(const Printout& printout, AlarmBoard& board)
{
    board.show({"printout"}, Condition::unwritable, printout.file_fault());
    board.show({"printer"}, Condition::unwritable, printout.printer_fault());
}

void check_recorder(const Recorder& recorder, AlarmBoard& board)
{
    board.show({"recordings"}, Condition::unwritable, recorder.fault());
    board.show({"recordings"}, Condition::over_budget, recorder.budget_fault());
}

void check_network(const Network& network, AlarmBoard& board)
{
    board.show({"network"}, Condition::unreachable, network.fault());
    const auto& members = network.roster().members();
    for (const auto& [name, member] : members)
        if (member.is_present() || network.can_judge_others())
            board.show({station_prefix + name}, Condition::unreachable, member.fault());
    for (const auto& [key, entry] : AlarmBoard::Standing(board.standing()))
        if (key.first.starts_with(station_prefix) &&
            !members.contains(key.first.substr(station_prefix.size())))
            board.show({key.first}, key.second, std::nullopt);
}

void ClockCheck::poll(Journal& journal)
{
    const auto error = now() - m_began_at - ceil<Time::duration>(Clock::now() - m_began);
    const std::chrono::duration<double> step = error - std::exchange(m_error, error);
    if (std::chrono::abs(step) >= least_clock_step)
        journal.record({}, 0,
                       EquipmentEvent{"clock", Condition::stepped, false,
                                      fmt::format("it stepped by {:+.1f} s", step.count())});
}

Time ClockCheck::earliest_now() const
{
    return std::min(now(), now() - m_error);
}

} // namespace dsc
