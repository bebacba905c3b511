#pragma once

#include <dsc/service/service.h>

namespace dsc {

Service bell_service();

} // namespace dsc
