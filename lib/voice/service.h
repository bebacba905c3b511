#pragma once

#include <dsc/service/service.h>

namespace dsc {

Service voice_service();

} // namespace dsc
