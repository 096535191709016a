#pragma once
#include <features.h>

extern unsigned error_message_count;

void error(int, int, const char *, ...);
void error_at_line(int, int, const char *, unsigned, const char *, ...);
