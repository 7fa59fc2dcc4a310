import type { CellName } from '@cubewalk/inference';
import type { Key } from '../plot/figure.js';
import { COLOURS, SHAPES, spareColour } from '../plot/palette.js';

const PLAIN_GIBBS = 'plain Gibbs';
const DAMPED_GIBBS = 'damped Gibbs';

/** An adjusted kernel has a lighter shade of its proposal's hue. */
const KERNELS = new Map([
  ['DULA', COLOURS.blue],
  ['DMALA', COLOURS.sky],
  ['DUPS', COLOURS.vermilion],
  ['DMAPS', COLOURS.orange],
  [DAMPED_GIBBS, COLOURS.grey],
  [PLAIN_GIBBS, 'currentColor'],
  ['gibbs-sweep', COLOURS.green],
  ['glauber-dynamics', COLOURS.purple],
  ['proximal', COLOURS.olive],
  ['gwg', '#aa4499'],
  ['block-gibbs', '#44aa99'],
]);

const SCORES = new Map<string, number[]>([
  ['Glauber', []],
  ['Stein', [7, 4]],
  ['Gibbs', [2, 3]],
]);

/** A built-in's name as the paper writes it, and any other as it is. */
export function kernelLabel({ kernel, eta }: CellName): string {
  if (kernel === 'gibbs') return eta === null ? PLAIN_GIBBS : DAMPED_GIBBS;
  return KERNELS.has(kernel.toUpperCase()) ? kernel.toUpperCase() : kernel;
}

export function scoreLabel(score: string): string {
  return [...SCORES.keys()].find((label) => label.toLowerCase() === score) ?? score;
}

export function seriesLabel(cell: CellName): string {
  return `${kernelLabel(cell)}${cell.score === null ? '' : `, ${scoreLabel(cell.score)} score`}`;
}

export interface Style {
  readonly colour: string;
  readonly dash: readonly number[];
  readonly shape: string;
}

/** A colour for each kernel, and a dash and a shape for each score. A built-in's never change. */
export class Styles {
  private readonly colours = new Map(KERNELS);
  private readonly dashes = new Map(SCORES);

  constructor(private readonly cells: readonly CellName[]) {
    for (const cell of cells) {
      const [kernel, score] = [kernelLabel(cell), cell.score && scoreLabel(cell.score)];
      if (!this.colours.has(kernel)) {
        this.colours.set(kernel, spareColour(this.colours.size - KERNELS.size));
      }
      if (score !== null && !this.dashes.has(score)) {
        // A long dash, and one more dot for each further score.
        const dots = Array.from({ length: this.dashes.size - SCORES.size + 1 }, () => [1.5, 2]);
        this.dashes.set(score, [9, 2, ...dots.flat()]);
      }
    }
  }

  of(cell: CellName): Style {
    const colour = this.colours.get(kernelLabel(cell)) as string;
    return { colour, ...this.ofScore(cell.score && scoreLabel(cell.score)) };
  }

  /** A row of the kernels that occur, and one of the scores. */
  legend(): Key[][] {
    const kernels = new Set(this.cells.map(kernelLabel));
    const scores = new Set(this.cells.map(({ score }) => score && scoreLabel(score)));
    return [
      [...this.colours]
        .filter(([label]) => kernels.has(label))
        .map(([label, colour]) => ({ label, colour })),
      [...this.dashes.keys()]
        .filter((label) => scores.has(label))
        .map((label) => ({
          label: `${label} score`,
          colour: 'currentColor',
          ...this.ofScore(label),
        })),
    ];
  }

  private ofScore(label: string | null): Omit<Style, 'colour'> {
    if (label === null) return { dash: [], shape: SHAPES[0] };
    const index = [...this.dashes.keys()].indexOf(label);
    return { dash: this.dashes.get(label) ?? [], shape: SHAPES[index % SHAPES.length] };
  }
}
