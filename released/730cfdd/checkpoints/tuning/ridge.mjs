const input = (x) => x.reduce((sum, spin, i) => sum + (spin * (i + 1)) / 8, 0);
export default {
  dimension: 6,
  logProb: (x) => 2 * Math.tanh(input(x)),
  gradient(x, out) {
    const slope = 2 * (1 - Math.tanh(input(x)) ** 2);
    for (let i = 0; i < 6; i++) out[i] = (slope * (i + 1)) / 8;
  },
};
