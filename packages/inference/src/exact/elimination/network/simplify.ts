// Arc consistency, and tables without the sites that they do not depend on.
import { sliceTable } from '@cubewalk/core';
import type { Network, Table } from './network.js';

/** A site, and the place of a value among those that are left to it. */
export type Fixed = readonly [site: number, place: number];

/**
 * The same law on fewer values and smaller tables, or nothing where no state is feasible. With
 * `fixed`, the part of a simplified network in which that site has that value.
 */
export function simplified(network: Network, fixed?: Fixed): Network | undefined {
  const [values, tables] = [[...network.values], [...network.tables]];
  const around = values.map((): number[] => []);
  tables.forEach(({ sites }, k) => sites.forEach((site) => around[site].push(k)));
  const waiting = new Set(fixed ? [] : tables.keys());
  const slice = (table: Table, site: number, places: readonly number[]): Float64Array =>
    sliceTable(
      table,
      (other) => values[other].length,
      (other) => (other === site ? places : [...values[other].keys()]),
    );
  function narrow(site: number, places: readonly number[]): void {
    for (const k of around[site].filter((k) => tables[k].sites.includes(site))) {
      tables[k] = { sites: tables[k].sites, logs: slice(tables[k], site, places) };
      waiting.add(k);
    }
    values[site] = places.map((place) => values[site][place]);
  }

  if (fixed) narrow(fixed[0], [fixed[1]]);
  for (const k of waiting) {
    waiting.delete(k);
    const hasZeros = tables[k].logs.includes(-Infinity);
    if (hasZeros && tables[k].logs.every((log) => log === -Infinity)) return undefined;
    let stride = 1;
    for (const site of tables[k].sites.toReversed()) {
      const allowed = hasZeros && allowedPlaces(tables[k].logs, stride, values[site].length);
      if (allowed && allowed.length < values[site].length) narrow(site, allowed);
      const { sites, logs } = tables[k];
      if (dependsOn(logs, stride, values[site].length)) stride *= values[site].length;
      else
        tables[k] = {
          sites: sites.filter((other) => other !== site),
          logs: slice(tables[k], site, [0]),
        };
    }
  }
  return { values, tables };
}

function allowedPlaces(logs: Float64Array, stride: number, size: number): number[] {
  function isAllowed(place: number): boolean {
    for (let run = place * stride; run < logs.length; run += size * stride)
      for (let k = run; k < run + stride; k++) if (logs[k] > -Infinity) return true;
    return false;
  }
  return [...Array(size).keys()].filter(isAllowed);
}

function dependsOn(logs: Float64Array, stride: number, size: number): boolean {
  for (let run = 0; run < logs.length; run += size * stride)
    for (let k = run + stride; k < run + size * stride; k++)
      if (logs[k] !== logs[k - stride]) return true;
  return false;
}
