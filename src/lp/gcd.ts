const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const LEHMER_FROM = 1n << 128n;

/** The non-negative greatest common divisor of two safe integers. */
export function gcd(a: number, b: number): number {
  let x = Math.abs(a);
  let y = Math.abs(b);
  while (y !== 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return x;
}

/** The non-negative greatest common divisor. */
export function bigGcd(a: bigint, b: bigint): bigint {
  let x = a < 0n ? -a : a;
  let y = b < 0n ? -b : b;
  if (y > LEHMER_FROM && x > LEHMER_FROM) [x, y] = shorten(y, x % y);
  while (y > SAFE) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return y === 0n ? x : BigInt(gcd(Number(y), Number(x % y)));
}

/**
 * Lehmer's method: a short pair with the same gcd. The leading bits of two long numbers predict
 * many steps of Euclid's algorithm, which are then applied at once. Each step is unimodular, so a
 * wrong prediction could cost time but never change the gcd.
 */
function shorten(larger: bigint, smaller: bigint): [bigint, bigint] {
  let [x, y] = [larger, smaller];
  let bits = x.toString(16).length * 4;
  while (y > LEHMER_FROM) {
    const head = Number(x >> BigInt(bits - 52));
    if (head < 2 ** 50) {
      bits -= head === 0 ? 52 : 51 - Math.floor(Math.log2(head));
      continue;
    }
    let [u, v] = [head, Number(y >> BigInt(bits - 52))];
    let [a, b, c, d] = [1, 0, 0, 1];
    while (v + c > 0 && v + d > 0) {
      const quotient = Math.floor((u + a) / (v + c));
      if (quotient !== Math.floor((u + b) / (v + d))) break;
      [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
      [u, v] = [v, u - quotient * v];
    }
    [x, y] = b === 0 ? [y, x % y] : [BigInt(a) * x + BigInt(b) * y, BigInt(c) * x + BigInt(d) * y];
  }
  return [x, y];
}
