/* The ends of the integer types. */
#pragma once

#define INT_MAX __INT_MAX__
#define INT_MIN (-INT_MAX - 1)
#define LONG_MAX __LONG_MAX__
#define LONG_MIN (-LONG_MAX - 1)
#define LLONG_MAX __LONG_LONG_MAX__
#define LLONG_MIN (-LLONG_MAX - 1)
#define UINT_MAX 4294967295U
#define ULLONG_MAX 18446744073709551615ULL
#define SIZE_MAX __SIZE_MAX__
#define ULONG_MAX SIZE_MAX
