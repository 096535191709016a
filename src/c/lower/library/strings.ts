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
`;

const NAMES = /^(?:__builtin_)?(str(?:len|n?cpy|cat|dup|n?cmp))$/;

export class StringLibrary {
  private readonly dataModel: DataModel;
  private unit: TranslationUnit | undefined;

  constructor(dataModel: DataModel) {
    this.dataModel = dataModel;
  }

  owns(symbol: FunctionSymbol): boolean {
    return this.unit?.functions.get(symbol.name) === symbol;
  }

  find(name: string): FunctionSymbol | undefined {
    const plain = NAMES.exec(name)?.[1];
    if (!plain) return undefined;
    this.unit ??= analyse("<string.h>", TEXT, {
      dataModel: this.dataModel,
      integers: "c",
      defines: [],
      includeFolders: [],
    });
    return this.unit.functions.get(plain);
  }
}
