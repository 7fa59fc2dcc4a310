import {
  defineKernel,
  InputError,
  logSumExp,
  modelName,
  requireTarget,
  stateSpace,
  type GeneralStage,
  type Kernel,
  type Model,
  type Random,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { Elimination, type Part } from '../elimination/elimination.js';
import { constantOf, sizesOf } from '../elimination/network/network.js';
import { Conditionals } from './conditionals.js';
import { drawIndex } from './draw-index.js';

/** Nothing can stop it while it makes its tables. */
const SECONDS = 30;

/** Independent draws by variable elimination: each site given those that were summed out after it. */
export function elimination({ target: model }: { target: Model }, maxMemory?: number): Kernel {
  const target = requireTarget(model, 'Variable elimination');
  const plan = new Elimination(target, 'draws', { seconds: SECONDS, maxMemory });
  if (plan.obstacle) {
    throw new InputError(
      `The kernel elimination cannot draw from ${modelName(target)}: ${plan.obstacle}. ` +
        `Take ${plan.cost ? 'block-elimination' : 'gibbs-sweep'}.`,
    );
  }
  const v = new IndependentDraws(target, plan);
  return defineKernel({ v, exact: true, independent: true, keepsFeasible: true, target });
}

export function noFeasibleState(target: Target): InputError {
  return new InputError(
    target.embedding
      ? 'The fixed values have probability zero: no state with them meets all hard constraints.'
      : 'No state meets all hard constraints, so there is no distribution.',
  );
}

class IndependentDraws implements GeneralStage {
  private made?: { parts: DrawnPart[]; logZ: number };

  constructor(
    private readonly target: Target,
    private readonly plan: Elimination,
  ) {}

  sample(_from: Spins, random: Random, out: Spins): void {
    const space = stateSpace(this.target);
    for (const { component, cases, conditionals, weights, state } of this.tables().parts) {
      const chosen = drawIndex(weights, weights.length, random);
      conditionals[chosen].draw(state.fill(0), random);
      const [{ sites }, { values }] = [component, cases[chosen].network];
      for (let k = 0; k < sites.length && sites[k] < out.length; k++)
        out[sites[k]] = space.encode(values[k][state[k]]);
    }
  }

  logProb(_from: Spins, to: Spins): number {
    const { target } = this;
    return (target.isFeasible?.(to) ?? true) ? target.logProb(to) - this.tables().logZ : -Infinity;
  }

  /** Made at the first step, since a kernel is also built only to see its traits. */
  private tables(): { parts: DrawnPart[]; logZ: number } {
    if (this.made) return this.made;
    const parts = this.plan.parts.map(prepare);
    const logZ = parts.reduce((sum, part) => sum + part.logZ, this.plan.constant);
    if (!(logZ > -Infinity)) throw noFeasibleState(this.target);
    return (this.made = { parts, logZ });
  }
}

interface DrawnPart extends Part {
  /** These two go by case. */
  readonly conditionals: readonly Conditionals[];
  readonly weights: Float64Array;
  readonly logZ: number;
  readonly state: Int32Array;
}

function prepare(part: Part): DrawnPart {
  const logs = new Float64Array(part.cases.length);
  const conditionals = part.cases.map(({ network, order }, index) => {
    const own = new Conditionals(network.tables, sizesOf(network), order);
    network.tables.forEach(({ logs }, k) => own.tables[k].set(logs));
    logs[index] = constantOf(network) + own.eliminate();
    return own;
  });
  const logZ = logSumExp(logs);
  const weights = logs.map((log) => Math.exp(log - logZ));
  return {
    ...part,
    conditionals,
    weights,
    logZ,
    state: new Int32Array(part.component.sites.length),
  };
}
