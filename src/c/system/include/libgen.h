#pragma once
#include <features.h>

char *__xpg_basename(char *);
#define basename __xpg_basename
