/** The functions on strings are ordinary C, and are inlined like the program's own. */

import { analyse } from "../../analyse.js";
import type { FunctionSymbol, TranslationUnit } from "../../type/tree.js";
import type { DataModel } from "../../type/types.js";

const TEXT = `
typedef __SIZE_TYPE__ size_t;
void *malloc(size_t);
size_t strlen(const char *s) { size_t n = 0; while (s[n]) n++; return n; }
char *strcpy(char *to, const char *from) { size_t i = 0; while ((to[i] = from[i])) i++; return to; }
char *strcat(char *to, const char *from) { strcpy(to + strlen(to), from); return to; }
char *strdup(const char *s) { return strcpy(malloc(strlen(s) + 1), s); }
char *strncpy(char *to, const char *from, size_t n) {
  char c = 1;
  for (size_t i = 0; i < n; i++) to[i] = c = c ? from[i] : 0;
  return to;
}
int strncmp(const char *a, const char *b, size_t n) {
  for (size_t i = 0; i < n; i++) {
    unsigned char x = a[i], y = b[i];
    if (x != y || !x) return x - y;
  }
  return 0;
}
int strcmp(const char *a, const char *b) { return strncmp(a, b, -1); }
size_t strnlen(const char *s, size_t most) { size_t n = 0; while (n < most && s[n]) n++; return n; }
char *strncat(char *to, const char *from, size_t most) {
  char *end = to + strlen(to);
  size_t n = strnlen(from, most);
  strncpy(end, from, n)[n] = 0;
  return to;
}
char *strchr(const char *s, int c) {
  for (char here; (here = *s) != (char)c; s++) if (!here) return 0;
  return (char *)s;
}
int memcmp(const unsigned char *a, const unsigned char *b, size_t n) {
  for (size_t i = 0; i < n; i++) { unsigned char x = a[i], y = b[i]; if (x != y) return x - y; }
  return 0;
}

// The pieces of snprintf. Each returns where the next one starts.
size_t put(char *to, size_t room, size_t at, char c) { if (at + 1 < room) to[at] = c; return at + 1; }
size_t putText(char *to, size_t room, size_t at, const char *s) {
  for (char c; (c = *s); s++) at = put(to, room, at, c);
  return at;
}
size_t putUnsigned(char *to, size_t room, size_t at, unsigned long long n) {
  size_t end = at + 1;
  for (unsigned long long rest = n; rest > 9; rest /= 10) end++;
  for (size_t i = end; i > at; n /= 10) put(to, room, --i, '0' + n % 10);
  return end;
}
size_t putSigned(char *to, size_t room, size_t at, long long n) {
  if (n < 0) at = put(to, room, at, '-');
  return putUnsigned(to, room, at, n < 0 ? -(unsigned long long)n : n);
}
size_t putEnd(char *to, size_t room, size_t at) {
  if (room) to[at < room ? at : room - 1] = 0;
  return at;
}
`;

const NAMES = /^(?:__builtin_)?(strn?(?:len|cpy|cat|cmp)|strdup|strchr|memcmp)$/;

export class StringLibrary {
  private readonly dataModel: DataModel;
  private unit: TranslationUnit | undefined;

  constructor(dataModel: DataModel) {
    this.dataModel = dataModel;
  }

  owns(symbol: FunctionSymbol): boolean {
    return this.unit?.functions.get(symbol.name) === symbol;
  }

  /** The function that a program means by this name, if there is one. */
  find(name: string): FunctionSymbol | undefined {
    const plain = NAMES.exec(name)?.[1];
    return plain === undefined ? undefined : this.get(plain);
  }

  get(name: string): FunctionSymbol {
    this.unit ??= analyse("<string.h>", TEXT, {
      dataModel: this.dataModel,
      integers: "c",
      defines: [],
      includeFolders: [],
    });
    return this.unit.functions.get(name) as FunctionSymbol;
  }
}
