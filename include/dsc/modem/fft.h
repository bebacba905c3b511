#pragma once

// For programs that include it by this path.
#include <dsc/dsp/fft.h>
