// The claims about one model each.
import type { CellResult } from '@cubewalk/inference';
import { fastest, ROUNDING, seriesLabel } from '@cubewalk/report/internal';
import {
  BITS,
  COLD_CURIE_WEISS,
  COLD_ISING,
  MIXTURE,
  WARM_ISING,
  type Experiment,
  type Findings,
} from '../experiments.js';
import { biasOf, cellsOf, finiteOrNull, outcome, rough, timeOf, type Claim } from './claim.js';

/** The paper gives its factors as round numbers. */
const SHARE_OF_FACTOR = 0.9;
const CLOSE = 0.01;

/** How many times faster DUPS with the Stein score is than other kernels, at the anchor. */
interface Gains {
  readonly damped: number;
  readonly plain: number;
  readonly over: (cell: CellResult) => number;
  /** Its own distance to the target. */
  readonly bias: number;
}

function gainsAt(findings: Findings, experiment: Experiment): Gains {
  const { anchor: eta } = experiment;
  const [dups] = cellsOf(findings, experiment, { kernel: 'dups', score: 'stein', eta });
  const over = (cell: CellResult): number => timeOf(cell) / timeOf(dups);
  const [damped, plain] = [eta, null].map((step) =>
    over(cellsOf(findings, experiment, { kernel: 'gibbs', eta: step })[0]),
  );
  return { damped, plain, over, bias: biasOf(dups) };
}

const gainText = (gain: number): string =>
  gain >= 1 ? `${rough(gain)} times faster` : `${rough(1 / gain)} times slower`;

function factorClaim(
  findings: Findings,
  experiment: Experiment,
  stated: number,
  others: (readonly [against: string, gain: number])[],
  rival?: CellResult,
): Omit<Claim, 'id' | 'statement'> {
  const { damped, plain, over, bias } = gainsAt(findings, experiment);
  const least = SHARE_OF_FACTOR * stated;
  const holds = damped >= least && bias <= CLOSE && (!rival || over(rival) >= least);
  const also = rival ? ` It is ${gainText(over(rival))} than ${seriesLabel(rival)}.` : '';
  return {
    measured: finiteOrNull(damped),
    measure: 'the relaxation time of damped Gibbs over that of DUPS',
    ...outcome(Number(holds), Number(!holds)),
    finding: `${gainText(damped)} than damped Gibbs at η = ${experiment.anchor}, and ${rough(bias)} from the target in total variation.${also}`,
    test: `A factor of at least ${least} over damped Gibbs${rival ? ' and the slowest DULA' : ''} at the same η, and a distance of at most ${CLOSE}.`,
    exceptions: [['Against plain Gibbs', plain] as const, ...others]
      .filter(([, gain]) => !(gain >= least))
      .map(([against, gain]) => `${against}: ${gainText(gain)}.`),
  };
}

export function mixtureFactor(findings: Findings): Claim {
  return {
    id: 'mixture-factor',
    statement: 'On the mixture, DUPS with the Stein score mixes 100 times faster than Gibbs.',
    ...factorClaim(findings, MIXTURE, 100, []),
  };
}

export function isingFactor(findings: Findings): Claim {
  const { over } = gainsAt(findings, COLD_ISING);
  const warm = gainsAt(findings, WARM_ISING);
  const dula = cellsOf(findings, COLD_ISING, { kernel: 'dula', eta: COLD_ISING.anchor });
  // The paper does not say with which score DULA is that slow.
  const [slowest] = dula.toSorted((a, b) => timeOf(b) - timeOf(a));
  return {
    id: 'ising-factor',
    statement:
      'On the Ising model at η ≈ 0.4, DUPS mixes about 1000 times faster than Gibbs and DULA, and stays close to the target.',
    ...factorClaim(
      findings,
      COLD_ISING,
      1000,
      [
        ...dula.map((cell) => [`Against ${seriesLabel(cell)}`, over(cell)] as const),
        [`${WARM_ISING.title}, against damped Gibbs`, warm.damped],
        [`${WARM_ISING.title}, against plain Gibbs`, warm.plain],
      ],
      slowest,
    ),
  };
}

export function exactOnBits(findings: Findings): Claim {
  const worstOf = (score: string): { cell: CellResult; bias: number } => {
    const cells = cellsOf(findings, BITS, { kernel: 'dups', score });
    return { cell: cells[0], bias: Math.max(...cells.map(biasOf)) };
  };
  const { bias } = worstOf('stein');
  const holds = bias < ROUNDING;
  return {
    id: 'dups-exact-on-bits',
    statement: 'On independent bits, DUPS with the Stein score has no bias.',
    measured: finiteOrNull(bias),
    measure: 'the largest total variation over the step sizes',
    ...outcome(Number(holds), Number(!holds)),
    finding: `The total variation is at most ${rough(bias)} at every η.`,
    test: `A distance below ${ROUNDING}, which is rounding, at every η.`,
    exceptions: ['stein', 'glauber', 'gibbs']
      .map(worstOf)
      .filter((worst) => !(worst.bias < ROUNDING))
      .map((worst) => `${seriesLabel(worst.cell)}: up to ${rough(worst.bias)} from the target.`),
  };
}

/** A kernel mixes, for this claim, if it relaxes within so many steps. */
const MIXING_STEPS = 1e6;

export function onlyProximalMix(findings: Findings): Claim {
  // Speed is worth nothing far from the target.
  const close = cellsOf(findings, COLD_CURIE_WEISS).filter((cell) => biasOf(cell) <= CLOSE);
  const best = (kernel: string): CellResult | undefined =>
    fastest(close.filter((cell) => cell.kernel === kernel));
  const [dups, dmaps] = [best('dups'), best('dmaps')].map(timeOf);
  const others = ['gibbs', 'dula', 'dmala'].flatMap((kernel) => best(kernel) ?? []);
  const rest = timeOf(fastest(others));
  const steps = (time: number): string => (Number.isNaN(time) ? 'none' : `${rough(time)} steps`);
  const exceptions = [
    ...Object.entries({ DUPS: dups, DMAPS: dmaps })
      .filter(([, time]) => !(time <= MIXING_STEPS))
      .map(([name]) => `${name} mixes well at none of these step sizes.`),
    ...others
      .filter((cell) => timeOf(cell) <= MIXING_STEPS)
      .map((cell) => `${seriesLabel(cell)}: ${rough(timeOf(cell))} steps.`),
  ];
  return {
    id: 'curie-weiss-mixing',
    statement: 'On Curie-Weiss at β = 1, only DUPS and DMAPS mix well.',
    measured: finiteOrNull(rest / Math.max(dups, dmaps)),
    measure: 'the best relaxation time of the other kernels over that of the slower of the two',
    ...outcome(Number(exceptions.length === 0), exceptions.length),
    finding: `The shortest relaxation times near the target: DUPS ${steps(dups)}, DMAPS ${steps(dmaps)}, any other kernel ${steps(rest)}.`,
    test: `With some score and η, each of the two relaxes within ${MIXING_STEPS.toLocaleString('en')} steps and lies within ${CLOSE} of the target, and no other kernel does.`,
    exceptions,
  };
}
