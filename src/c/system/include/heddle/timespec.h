/* A time in nanoseconds. */
#pragma once

struct timespec { __time_t tv_sec; long tv_nsec; };
