/* A time in microseconds. */
#pragma once

struct timeval { __time_t tv_sec; __suseconds_t tv_usec; };
