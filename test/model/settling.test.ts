import { expect, test } from "vitest";
import { lowered, SUMMARY } from "./explore.js";

// From a random run. y is a multiple of 3 that is widened to the end of int, which is none.
const TANGLE = `unsigned __VERIFIER_nondet_uint(void);
unsigned x;
int main(void) {
  unsigned a = __VERIFIER_nondet_uint();
  unsigned b = __VERIFIER_nondet_uint();
  unsigned y = 1, *p = &y, row[2] = {0}, i = 0;
  int fuel = 5, rounds = 20;
  do { { unsigned own; *p = x + 4; own = x + 1; y = own; } if (*p == 0) break; do { goto label0; label0:; if (a > 1) break; label1: y *= 3; label2:; } while (0); } while (0);
  if (x == 1) { y += 1; } else { label3: y *= 3; *p += 1; }
  do { do { for (i = 0; i < 2 && rounds-- > 0; i++) { goto label6; x += 1; row[i % 2] += x; if (0) break; } switch (b) { if (fuel-- > 0) goto label1; else goto end; case 1: label4: y *= 3; label5: y *= 3; case 2: label6: y *= 3; if (b < 1) goto label10; break; default: y += 5; } goto label9; } while (0 && fuel-- > 0); if (fuel-- > 0) goto label2; else goto end; if (1) break; { unsigned own; label7: y *= 3; own = x + 1; y = own; } label8:; } while (0);
  do { p = &x; do { do { label9:; goto label11; label10: y *= 3; } while (*p < 4 && fuel-- > 0); for (i = 0; i < 2 && rounds-- > 0; i++) { goto label11; label11:; row[i % 2] += x; if (0) break; } } while (1 && fuel-- > 0); while (a > 2 && fuel-- > 0) { if (fuel-- > 0) goto label0; else goto end; if (b < 3) continue; for (i = 0; i < 2 && rounds-- > 0; i++) { if (0) goto end; row[i % 2] += x; if (1) break; } } x += 1; } while (*p < 3 && fuel-- > 0);
  end:;
  
}`;

test("a loop settles when a widened bound is not on its stride", () => {
  let checks = 0;
  const budget = {
    check() {
      if (++checks > 200_000) throw new Error("lowering does not settle");
    },
  };
  expect(lowered(TANGLE, { model: SUMMARY }, budget).program.threads).toHaveLength(1);
});
