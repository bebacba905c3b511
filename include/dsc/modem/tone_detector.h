#pragma once

// For programs that include it by this path.
#include <dsc/dsp/tone_detector.h>
