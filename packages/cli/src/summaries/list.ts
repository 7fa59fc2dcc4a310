import type { Parameter } from '@cubewalk/core';
import { type ListedEntry, type Listing } from '@cubewalk/inference';
import { heading, table } from '../terminal/text.js';

export function show({ targets, scores, kernels, formats }: Listing): string[] {
  const section = (title: string, entries: ListedEntry[]): string =>
    `${heading(title)}\n${table(entries.flatMap(rows), { align: 'll', indent: 2 })}`;
  return [
    section('Targets, given as name:key=value,…', targets),
    section('Kernels (--kernel)', kernels.map(marked)),
    section('Scores (--score)', scores.map(marked)),
    section('File formats (--format)', formats),
  ];
}

const marked = (entry: ListedEntry): ListedEntry =>
  entry.categorical ? entry : { ...entry, summary: `${entry.summary} [two values only]` };

function rows({ name, summary, parameters, takes }: ListedEntry): string[][] {
  const inputs = [
    ...Object.entries(parameters).map(([key, parameter]) => usage(key, parameter)),
    ...(takes?.score ? ['--score'] : []),
    ...(takes?.eta ? [takes.eta === 'optional' ? '[--eta]' : '--eta'] : []),
  ];
  return [[name, summary], ...(inputs.length > 0 ? [['', `  takes ${inputs.join(', ')}`]] : [])];
}

function usage(key: string, parameter: Parameter): string {
  if (parameter.default !== undefined) return `[${key}=${String(parameter.default)}]`;
  return parameter.optional ? `[${key}]` : key;
}
