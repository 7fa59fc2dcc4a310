/** The primal and dual costs must agree to this share of the mass that moves. */
const CERTAINTY = 1e-9;

export interface Solution {
  /** On each arc, all of unit cost. */
  readonly flows: Float64Array;
  readonly height: Int32Array;
  /** What each node is left with. */
  readonly surplus: Float64Array;
}

/** The flow's cost is an upper bound and the heights give a lower one, so agreement is proof. */
export function certifiedCost(
  { flows, height, surplus }: Solution,
  difference: Float64Array,
  diameter: number,
): number {
  let primal = 0;
  for (let arc = 0; arc < flows.length; arc++) primal += flows[arc];
  let [dual, mass, imbalance, unmoved] = [0, 0, 0, 0];
  for (let state = 0; state < difference.length; state++) {
    dual -= height[state] * difference[state];
    mass += Math.abs(difference[state]);
    imbalance += difference[state];
  }
  for (let node = 0; node < surplus.length; node++) unmoved += Math.abs(surplus[node]);
  const slack = CERTAINTY * mass + 2 * diameter * Math.abs(imbalance);
  if (Math.abs(primal - dual) <= slack && unmoved <= slack) return primal;
  throw new Error(`The transport solver did not converge: it ended between ${dual} and ${primal}.`);
}
