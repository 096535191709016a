/* Only the intrinsics that have nothing to do with vectors. */
#pragma once
#include <stdlib.h>

#define _MM_HINT_T0 3
#define _MM_HINT_T1 2
#define _MM_HINT_T2 1
#define _MM_HINT_NTA 0

#define _mm_pause() __builtin_ia32_pause()
#define _mm_sfence() __atomic_thread_fence(__ATOMIC_SEQ_CST)
#define _mm_prefetch(address, hint) ((void) (address))
