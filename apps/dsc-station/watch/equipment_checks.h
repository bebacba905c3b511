// SPDX-License-Identifier: GPL-3.0-or-later
// Each check looks at one part of the station, and shows on the alarm board what is wrong with it.
#pragma once

#include "../log/alarm_board.h"

namespace dsc {

class Network;
class RadioThread;
class Recorder;

void check_radio(const RadioThread& radio, AlarmBoard& board);
void check_printout(const Printout& printout, AlarmBoard& board);
void check_recorder(const Recorder& recorder, AlarmBoard& board);

/// The link, and each of the other stations.
void check_network(const Network& network, AlarmBoard& board);

/// Notices when the computer's clock is stepped, by comparing it with one that cannot be.
class ClockCheck {
public:
    /// Logs any step since the last call.
    void poll(Journal& journal);

    /// The time as the clock gives it, or as it would without its steps, whichever is earlier.
    Time earliest_now() const;

private:
    Instant m_began = Clock::now();
    Time m_began_at = now();
    Time::duration m_error{0}; // the steps that have been logged
};

} // namespace dsc
