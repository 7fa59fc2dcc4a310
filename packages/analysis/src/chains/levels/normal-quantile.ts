// The coefficients of Wichura's rational approximations (algorithm AS 241), lowest power first.
const [CENTRE_ABOVE, CENTRE_BELOW] = [
  [
    3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946,
    45921.95393154987, 67265.7709270087, 33430.57558358813, 2509.0809287301227,
  ],
  [
    1, 42.31333070160091, 687.1870074920579, 5394.196021424751, 21213.794301586597,
    39307.89580009271, 28729.085735721943, 5226.495278852854,
  ],
].map((row) => Float64Array.from(row));
const [TAIL_ABOVE, TAIL_BELOW] = [
  [
    1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045,
    1.2704582524523684, 0.2417807251774506, 0.022723844989269184, 0.0007745450142783414,
  ],
  [
    1, 2.053191626637759, 1.6763848301838038, 0.6897673349851, 0.14810397642748008,
    0.015198666563616457, 0.0005475938084995345, 1.0507500716444169e-9,
  ],
].map((row) => Float64Array.from(row));

/** For WebAssembly: the central ones and then the tail's, with the numerator's beside the denominator's. */
export const COEFFICIENTS = [
  [CENTRE_ABOVE, CENTRE_BELOW],
  [TAIL_ABOVE, TAIL_BELOW],
].flatMap(([above, below]) => [...above].flatMap((coefficient, k) => [coefficient, below[k]]));

function polynomial(c: Float64Array, t: number): number {
  const square = t * t;
  const low = c[0] + c[1] * t + (c[2] + c[3] * t) * square;
  return low + (c[4] + c[5] * t + (c[6] + c[7] * t) * square) * (square * square);
}

/** Φ⁻¹ in place, to double precision for p at least 1e-11 from 0 and 1, which covers every rank. */
export function normalQuantiles(shares: Float64Array): Float64Array {
  for (let k = 0; k < shares.length; k++) {
    const p = shares[k];
    const offset = p - 0.5;
    const isCentral = Math.abs(offset) <= 0.425;
    const t = isCentral
      ? 0.180625 - offset * offset
      : Math.sqrt(-Math.log(Math.min(p, 1 - p))) - 1.6;
    const above = polynomial(isCentral ? CENTRE_ABOVE : TAIL_ABOVE, t);
    const below = polynomial(isCentral ? CENTRE_BELOW : TAIL_BELOW, t);
    shares[k] = (isCentral ? offset : Math.sign(offset)) * (above / below);
  }
  return shares;
}
