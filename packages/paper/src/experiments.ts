// The paper's §5. It states few of its parameters, so each experiment says which are ours.
import type { CellResult } from '@cubewalk/inference';
import type { Choice } from '@cubewalk/inference/internal';

export interface Experiment {
  /** Also the name of its figure's file. */
  readonly id: string;
  readonly title: string;
  readonly target: string;
  readonly stated: string;
  readonly ours: string;
  /** A step size at which a claim is tested, whatever the grid. */
  readonly anchor?: number;
}

export const MIXTURE = {
  id: 'mixture',
  title: 'Mixture',
  target: 'mixture:d=8,beta=2',
  stated: 'the form of the model',
  ours: 'd = 8, β = 2, and η = 0.5 for the factor',
  anchor: 0.5,
} satisfies Experiment;

export const COLD_ISING = {
  id: 'ising-cold',
  title: 'Ising, J = 2',
  target: 'ising:rows=3,cols=3,J=2,h=0',
  stated: '3 × 3, J > 0, and η ≈ 0.4 for the factor',
  ours: 'J = 2, h = 0, open edges',
  anchor: 0.4,
} satisfies Experiment;

export const WARM_ISING: Experiment = {
  id: 'ising-warm',
  title: 'Ising, J = 0.5',
  target: 'ising:rows=3,cols=3,J=0.5,h=0',
  stated: '3 × 3, J > 0',
  ours: 'J = 0.5, h = 0, open edges',
  anchor: COLD_ISING.anchor,
};

export const COLD_CURIE_WEISS: Experiment = {
  id: 'curie-weiss-cold',
  title: 'Curie-Weiss, β = 1',
  target: 'curie-weiss:d=8,beta=1,b=0',
  stated: 'β = 1',
  ours: 'd = 8, b = 0',
};

/** The models of the paper's figures, over which its general claims range. */
export const FIGURED: readonly Experiment[] = [
  MIXTURE,
  COLD_ISING,
  WARM_ISING,
  COLD_CURIE_WEISS,
  {
    id: 'curie-weiss-warm',
    title: 'Curie-Weiss, β = 0.1',
    target: 'curie-weiss:d=8,beta=0.1,b=0',
    stated: 'a small positive β',
    ours: 'β = 0.1, d = 8, b = 0',
  },
  {
    id: 'curie-weiss-negative',
    title: 'Curie-Weiss, β = −0.2',
    target: 'curie-weiss:d=8,beta=-0.2,b=0',
    stated: 'a negative β',
    ours: 'β = −0.2, d = 8, b = 0',
  },
];

export const BITS: Experiment = {
  id: 'bits',
  title: 'Independent bits',
  target: 'bits:d=4,beta=0.7',
  stated: 'the form of the model; it has no figure',
  ours: 'd = 4, β = 0.7',
};

export const EXPERIMENTS = [...FIGURED, BITS];

/** Most of the theorems ask for a nearly flat target, which the experiments' models are not. */
export const THEOREM_TARGETS = [
  'bits:d=4,beta=0',
  'bits:d=3,beta=0.02',
  'mixture:d=3,beta=0.1',
  'curie-weiss:d=3,beta=0.002,b=0.5',
  'ising:rows=2,cols=2,J=0.02,h=0.05',
  'ising:rows=2,cols=2,J=0.3,h=0.1',
];

export const SCORES = ['stein', 'gibbs', 'glauber'];

/** Nearly log-spaced. Damped Gibbs ends a little above 0.9. */
export const STEP_SIZES = [
  0.15, 0.175, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.75, 0.9, 1.2, 1.5, 2, 3, 4,
];

/** What the claims of a factor compare, at an experiment's anchor. */
export function anchoredChoices(eta: number): Choice[] {
  return [
    { kernel: 'gibbs', score: null, eta },
    { kernel: 'dups', score: 'stein', eta },
    ...SCORES.map((score) => ({ kernel: 'dula', score, eta })),
  ];
}

/** Every cell that was computed, by its target. */
export type Findings = ReadonlyMap<string, readonly CellResult[]>;
