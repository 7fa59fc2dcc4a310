export default { dimension: 6, logProb: (x) => 0.5 * x.reduce((a, b) => a * b) + 0.2 * x[0] };
