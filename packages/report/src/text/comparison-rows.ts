import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import { type CompareResult, type KernelResult } from '@cubewalk/inference';
import type { Winner } from '@cubewalk/inference/internal';
import { modelRows } from './model-rows.js';
import { fixed } from './numbers.js';

export function raceRows(result: CompareResult): string[][] {
  const { absent, chains, secondsEach, seed, complete } = result;
  const race = `${figure(secondsEach, 2)} s per kernel, ${counted(chains, 'chain')}, seed ${seed}`;
  const setup = [...modelRows(result), ['Race', complete ? race : `${race}, STOPPED EARLY`]];
  if (absent.length > 0) {
    const names = [...new Set(absent.map(({ kernel }) => kernel))].join(', ');
    setup.push(['Left out', `${names}: cannot run on this model (--json says why)`]);
  }
  return setup;
}

export function rankingRows(results: KernelResult[]): { header: string[]; rows: string[][] } {
  const header = ['kernel', 'score', 'eta', 'ESS/second', 'ESS/evaluation', 'R-hat', ''];
  return { header, rows: results.map(row) };
}

export function winnerRows(result: CompareResult): string[][] {
  return [
    ...winnerRow('Most ESS per second', result.winner),
    ...winnerRow('Most ESS per evaluation', result.winnerPerEvaluation),
  ];
}

function row(result: KernelResult): string[] {
  const { kernel, score, eta, exact, converged, rhat } = result;
  const doubted = (value: number | null): string =>
    converged || value === null ? figure(value, 3) : `(${figure(value, 3)})`;
  return [
    kernel,
    score ?? '',
    eta === null ? '' : String(eta),
    doubted(result.essPerSecond),
    doubted(result.essPerEvaluation),
    fixed(rhat, 3),
    [!exact && 'biased', !converged && 'not converged'].filter(Boolean).join(', '),
  ];
}

function winnerRow(title: string, winner: Winner | null): string[][] {
  if (!winner) return [];
  const { kernel, score, eta } = winner;
  const flags = [`--kernel ${kernel}`, score && `--score ${score}`, eta && `--eta ${eta}`];
  return [[title, flags.filter(Boolean).join(' ')]];
}
