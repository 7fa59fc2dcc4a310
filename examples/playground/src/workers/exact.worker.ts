import { analyze } from '@cubewalk/inference';
import { ETAS, type Choice, type Curves, type ExactPoint, type Settings } from '../messages.js';
import { latticeOf, plugins, reduced } from './models.js';

const [ROWS, COLS] = [2, 4];

const known = new Map<string, Omit<ExactPoint, 'eta'>>();
let latest: Settings | undefined;

/** Computes one missing point at a time, so that newer settings can cut in. */
async function work(settings: Settings): Promise<void> {
  if (settings !== latest) return;
  const { model, temperature, choices } = settings;
  const keyOf = (choice: Choice, eta: number): string =>
    JSON.stringify([model, temperature, reduced(choice, eta)]);
  // The slider's own η first, then a rough curve, then the points between.
  const order = [settings.eta, ...ETAS.filter((_, k) => k % 4 === 3 || k === 0), ...ETAS];
  const missing = order
    .flatMap((eta) => choices.map((choice) => ({ choice, eta })))
    .find(({ choice, eta }) => !known.has(keyOf(choice, eta)));
  if (missing) {
    const { choice, eta } = missing;
    const { score, ...cell } = reduced(choice, eta);
    const options = { ...cell, score: score ?? undefined, plugins };
    const { results } = await analyze(latticeOf(settings, ROWS, COLS), options);
    const [{ totalVariation, relaxationTime }] = results;
    known.set(keyOf(choice, eta), { totalVariation, relaxationTime });
    if (settings !== latest) return;
    setTimeout(() => work(settings));
  }
  const curves = choices.map((choice) =>
    ETAS.flatMap((eta) => {
      const point = known.get(keyOf(choice, eta));
      return point ? [{ eta, ...point }] : [];
    }),
  );
  postMessage({ curves, complete: !missing } satisfies Curves);
}

onmessage = ({ data }: MessageEvent<Settings>) => {
  latest = data;
  setTimeout(() => work(data));
};
