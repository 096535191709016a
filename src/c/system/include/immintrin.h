#pragma once
#include <emmintrin.h>

#define __pause() __builtin_ia32_pause()
#define __rdtsc() __builtin_ia32_rdtsc()
