// Sequential C on structs, arrays, pointers and jumps, with GCC as the only judge. Arithmetic is
// unsigned, indices are reduced, and expressions have no effects, so all behaviour is defined.

import { dialect, INPUTS } from "./templates.js";

const PRELUDE = `#include <stddef.h>
#include <stdlib.h>
#include <string.h>
struct pair { unsigned first; unsigned char small; unsigned row[2]; };
struct node { unsigned key; struct pair pair; struct node *next; };
union word { unsigned whole; int sign; unsigned char bytes[4]; };
enum colour { RED, GREEN = 5, BLUE };
unsigned x, y, grid[2][3] = {{1, 2}, [1][1] = 7}, *shared = &grid[1][0];
struct pair one = {.small = 3, {4, 5}}, pairs[2] = {[1].first = 6};
struct node tail = {8, .next = &tail}, head = {9, {1}, &tail};
union word word;
`;

const FUNCTIONS = `unsigned twice(unsigned n) { return n + n; }
unsigned next(unsigned n) { return n + 1; }
unsigned (*const table[])(unsigned) = {twice, next};
unsigned count(void) { static unsigned calls = 2; return calls++; }
unsigned sum(unsigned n) { unsigned here = n; return n ? sum(n - 1) + here : 0; }
void fill(unsigned *at, unsigned n) { unsigned own = n; if (n) fill(&own, n - 1); *at += own; }
void swap(unsigned *left, unsigned *right) { unsigned old = *left; *left = *right; *right = old; }
struct pair bumped(struct pair pair, unsigned n) { pair.first += n; pair.row[1]++; return pair; }
unsigned *choose(unsigned n, unsigned *left, unsigned *right) { if (n & 1) return left; return right; }
`;

const LOCALS = `${INPUTS}
  unsigned row[3] = {1}, *p = &x, **pp = &p, (*f)(unsigned) = next;
  struct pair mine = {2}, *s = &one;
  struct node *n = &head;
  void *any = &y;`;

/** `$E` is a number, `$L` a place for one, `$P` points to one, `$S` is a pair, `$N` points to a node. */
const GRAMMAR = {
  E: [
    [
      "1u",
      "0u",
      "2u",
      "300u",
      "a",
      "b",
      "a",
      "b",
      "x",
      "(unsigned)BLUE",
      "(unsigned)sizeof grid[0]",
      "word.whole",
      "(unsigned)word.sign",
    ],
    [
      "$L",
      "$L",
      "$L",
      "($E + $E)",
      "($E - $E)",
      "(0u + $S.small)",
      "(0u + ($E < $E))",
      "($E ? $E : $E)",
      "(0u + ($P == $P))",
      "(0u + ($N != $N))",
      "(0u + ($E && $E))",
      "f($E)",
      "table[$E % 2]($E)",
      "sum($E % 3)",
      "bumped($S, $E).first",
      "(unsigned)(&row[$E % 3] - row)",
      "(0u + (row + $E % 3 < &row[1]))",
      '(0u + "abc"[$E % 4])',
      "((unsigned[]){$E, 4})[$E % 2]",
      "({ unsigned t = $E; t + t; })",
    ],
  ],
  L: [
    [
      "x",
      "y",
      "a",
      "b",
      "(*p)",
      "(*shared)",
      "(**pp)",
      "(*(unsigned *)any)",
      "row[1]",
      "s->first",
      "n->key",
    ],
    ["(*$P)", "row[$E % 3]", "grid[$E % 2][$E % 3]", "$S.first", "$S.row[$E % 2]", "$N->key"],
  ],
  P: [
    ["&x", "p", "shared", "row", "*pp", "grid[1]", "(unsigned *)any"],
    [
      "&$L",
      "&$L",
      "(row + $E % 3)",
      "(&row[2] - $E % 3)",
      "(*(grid + $E % 2) + 1)",
      "($E ? $P : $P)",
      "choose($E, $P, $P)",
      "(unsigned *)&$S",
      "(unsigned *)(size_t)$P",
      "(unsigned *)((char *)&$S + offsetof(struct pair, row))",
    ],
  ],
  S: [
    ["one", "mine", "(*s)", "n->pair"],
    ["pairs[$E % 2]", "$N->pair", "(*($E ? &$S : &$S))"],
  ],
  N: [
    ["n", "(&head)", "(&tail)", "n->next"],
    [
      "$N->next",
      "($E ? $N : $N)",
      "((struct node *)((char *)&$N->pair - offsetof(struct node, pair)))",
    ],
  ],
  statement: [
    ["x++;", "a = count();", "pp = &shared;", "pp = &p;", "n = n->next;"],
    [
      "$L = $E;",
      "$L = $E;",
      "$L += $E;",
      "$L--;",
      "$S.small += $E;",
      "word.whole = $E;",
      "word.sign = $E;",
      "p = $P;",
      "shared = $P;",
      "*pp = $P;",
      "any = $P;",
      "s = &$S;",
      "n = $N;",
      "$N->next = $N;",
      "f = $E ? twice : next;",
      "$S = $S;",
      "mine = bumped($S, $E);",
      "one = (struct pair){$E, .row[1] = $E};",
      "{ struct node copy = *$N; copy.key++; head = copy; }",
      "swap($P, $P);",
      "fill($P, $E % 3);",
      "memset(&$S, 0, sizeof one);",
      "memset(row, $E % 2, sizeof row);",
      "memcpy(row, grid[$E % 2], sizeof row);",
      "memmove(&$S, &$S, sizeof one);",
      "memmove(row + 1, row, 2 * sizeof *row);",
      "{ struct node *fresh = calloc(1, sizeof *fresh); fresh->key = $E; fresh->next = n; n = fresh; }",
      "{ unsigned *cells = malloc(2 * sizeof *cells); cells[0] = $E; cells[1] = $E; p = cells + $E % 2; }",
      "{ unsigned *cell = malloc(sizeof *cell); *cell = $E; $L = *cell; free(cell); }",
      "{ unsigned size = 1 + $E % 2, cells[size]; cells[size - 1] = $E; y = cells[size - 1]; }",
      "for (unsigned *at = row; at != row + 3; at++) *at += $E;",
      "if ($E) { $B } else { $B }",
      "for (unsigned i = 0; i < 2; i++) { $B if ($E) continue; row[i] += $E; if ($E) break; }",
      "{ unsigned left = $E % 3; while (left--) { $B } }",
      "{ unsigned i = 0; do { $B } while (++i < 2 && $E); }",
      "switch ($E % 4) { case 0: $B case 1: { $B break; } default: $B case 3: y++; }",
      "if ($E) goto skip#; $B skip#:;",
      "{ unsigned i = 0; goto test#; top#: $B test#: if (i++ < 2) goto top#; }",
      "{ unsigned i = 2; switch ($E % 3) { do { case 0: $B case 1: y += i; } while (--i); } }",
      "{ unsigned i = 0; again#: $B if (i++ < $E % 2) goto again#; }",
      "{ unsigned i = 0; if ($E) goto inside#; for (; i < 2; i++) { $B inside#: y += i; } }",
    ],
  ],
};

const OBSERVED =
  "x y a b *p *shared *(unsigned*)any word.whole row[0] row[1] row[2] grid[0][0] grid[0][1] grid[0][2] grid[1][0] grid[1][1] grid[1][2] n->key n->next->key head.key tail.key f(3)"
    .split(" ")
    .concat(
      ["one", "mine", "(*s)", "pairs[0]", "pairs[1]", "head.pair", "tail.pair"].flatMap((pair) =>
        ["first", "small", "row[0]", "row[1]"].map((member) => `${pair}.${member}`),
      ),
    );

export const memory = dialect(GRAMMAR, OBSERVED, (lines) => {
  const main = [LOCALS, ...lines].join("\n  ");
  return `${PRELUDE}${FUNCTIONS}int main(void) {\n  ${main}\n}\n`;
});
