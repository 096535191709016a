#pragma once
#include <features.h>
#include <sys/types.h>

#define GRND_NONBLOCK 1
#define GRND_RANDOM 2
#define GRND_INSECURE 4

int getentropy(void *, size_t);
ssize_t getrandom(void *, size_t, unsigned);
