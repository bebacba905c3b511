// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/station/incidents.h>

namespace dsc {

/// Keeps what \p call tells that the best account may lack, or may later lose.
void note_particulars(Incident& incident, const HeardCall& call, Time time);

} // namespace dsc
