/* The bits that glibc gives to the classes of characters. */
#pragma once

enum { BLANK = 1, CNTRL = 2, PUNCT = 4, ALNUM = 8, UPPER = 0x100, LOWER = 0x200, ALPHA = 0x400 };
enum { DIGIT = 0x800, XDIGIT = 0x1000, SPACE = 0x2000, PRINT = 0x4000, GRAPH = 0x8000 };
