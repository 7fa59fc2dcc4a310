// How good the automatic η of DMAPS is: the exact relaxation time at the η that a default warm-up
// picks, over the least on a grid. The rival is tuning to DMALA's acceptance rate.
import { analyzeKernel } from '../../packages/analysis/dist/index.js';
import { Registry, sample } from '../../packages/core/dist/index.js';
import { kernelsPlugin } from '../../packages/kernels/dist/index.js';
import { scoresPlugin } from '../../packages/scores/dist/index.js';
import { targetsPlugin } from '../../packages/targets/dist/index.js';

const registry = new Registry([targetsPlugin, scoresPlugin, kernelsPlugin]);
const GRID = [0.3, 0.4, 0.5, 0.65, 0.8, 1, 1.3, 1.7, 2.2, 3, 5, 10, 30, 300];
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

/** Some of the models that guided the rule. */
const GUIDES = [
  ['bits:d=8,beta=1', 'glauber'],
  ['mixture:d=8,beta=2', 'glauber'],
  ['mixture:d=8,beta=2', 'stein'],
  ['mixture:d=20,beta=0.4', 'stein'],
  ['ising:rows=2,cols=4,J=0.4', 'glauber'],
  ['ising:rows=2,cols=3,J=2', 'glauber'],
  ['curie-weiss:d=8,beta=1', 'stein'],
  ['curie-weiss:d=8,beta=1', 'glauber'],
  ['curie-weiss:d=8,beta=0.3', 'glauber'],
  ['curie-weiss:d=6,beta=-1', 'stein'],
  ['curie-weiss:d=16,beta=0.12', 'stein'],
  ['curie-weiss:d=40,beta=0.01', 'glauber'],
  ['sk:d=8,beta=3,seed=1', 'glauber'],
  ['rbm:visible=8,hidden=4,seed=1', 'stein'],
];

/** Listed before the rule was designed, and not run until it was fixed. Never tune on them. */
const HELD_OUT = [
  ['curie-weiss:d=10,beta=0.5', 'glauber'],
  ['curie-weiss:d=12,beta=0.2', 'stein'],
  ['curie-weiss:d=24,beta=0.015', 'stein'],
  ['curie-weiss:d=30,beta=0.02', 'glauber'],
  ['curie-weiss:d=20,beta=0.06,b=2', 'glauber'],
  ['curie-weiss:d=60,beta=0.005', 'stein'],
  ['curie-weiss:d=14,beta=-0.3,b=4', 'stein'],
  ['curie-weiss:d=7,beta=0.8', 'glauber'],
  ['mixture:d=6,beta=3', 'stein'],
  ['mixture:d=10,beta=1.5', 'glauber'],
  ['mixture:d=14,beta=1', 'stein'],
  ['mixture:d=36,beta=0.25', 'glauber'],
  ['bits:d=30,beta=0.5', 'stein'],
  ['ising:rows=2,cols=4,J=1,h=0.1', 'stein'],
  ['ising:rows=1,cols=8,J=-0.8', 'glauber'],
  ['sk:d=8,beta=1.5,seed=7', 'stein'],
  ['sk:d=7,beta=5,h=0.3,seed=4', 'glauber'],
  ['rbm:visible=8,hidden=6,seed=5,scale=1.5', 'stein'],
  ['potts:rows=2,cols=2,q=4,J=1.5', 'glauber'],
  ['potts:rows=1,cols=5,q=3,J=3', 'stein'],
];

const scored =
  (group) =>
  ([spec, score], index) => ({
    id: `step-size-${group}-${index}`,
    title: `automatic η of dmaps, \`${spec}\`, ${score}`,
    async check() {
      const target = registry.createTarget(spec);
      const dmaps = (eta) => registry.createKernel({ kernel: 'dmaps', score, eta }, target);
      const scope = target.dimension > 8 ? 'magnetization' : 'full';
      const time = (eta) => analyzeKernel(target, dmaps(eta), { scope }).relaxationTime;
      const least = Math.min(...GRID.map(time));
      async function losses(kernel) {
        const ratios = [];
        for (const seed of SEEDS) {
          ratios.push(time((await sample(target, kernel, { seed, draws: 1 })).eta) / least);
        }
        ratios.sort((a, b) => a - b);
        return { median: ratios[SEEDS.length >> 1], worst: ratios.at(-1) };
      }
      const ours = await losses(dmaps);
      const rival = await losses((eta) => ({ ...dmaps(eta), acceptanceAim: 0.574 }));
      const show = ({ median, worst }) => `${median.toFixed(1)} (worst ${worst.toFixed(1)})`;
      return {
        measured: `${show(ours)} times the least relaxation time; by acceptance ${show(rival)}`,
        goal: 'median ≤ 3',
        met: ours.median <= 3,
      };
    },
  });

export default [...GUIDES.map(scored('guide')), ...HELD_OUT.map(scored('held-out'))];
