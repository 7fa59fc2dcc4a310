import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { Estimate, ScanResult } from '@cubewalk/inference';
import { modelRows } from './model-rows.js';
import { withError } from './numbers.js';

const TITLES = new Map([
  ['specificHeat', 'specific heat'],
  ['absMagnetization', '|magnetisation|'],
  ['binder', 'Binder'],
]);

export const observableTitle = (name: string): string => TITLES.get(name) ?? name;

export function scanRows(result: ScanResult): string[][] {
  const { method, exact, kernel, chains, seed, reason } = result;
  const how = `${kernel === method ? method : `${method} (${kernel})`}, ${counted(chains ?? 0, 'chain')}, seed ${seed}`;
  return [
    ...modelRows({ ...result, temperature: 1 }),
    ['Method', exact ? `${method} (exact)` : how],
    ['Why', reason],
  ];
}

export function estimateText({ mean, standardError }: Estimate): string {
  if (mean === null) return figure(mean);
  if (standardError === null) return `${figure(mean, 6)} ± ?`;
  // An error of rounding would only crowd the table.
  if (standardError < 1e-7 * Math.abs(mean) || standardError === 0) return figure(mean, 7);
  return withError(mean, standardError).join(' ± ');
}

export function scanTable({ results }: ScanResult): { header: string[]; rows: string[][] } {
  const names = Object.keys(results[0].observables);
  return {
    header: ['T', ...names.map(observableTitle), ''],
    rows: results.map(({ temperature, observables, warnings }) => [
      figure(temperature, 7),
      ...names.map((name) => estimateText(observables[name])),
      warnings.length > 0 ? 'in doubt' : '',
    ]),
  };
}
