import { InputError, type FactorGraph } from '@cubewalk/core';
import { List } from '../support/list.js';
import { requireTerms } from '../support/parameters.js';

/**
 * A factor graph whose values are −∞ where p vanishes, until a penalty takes their place. A clause's
 * entry counts its true literals, so k literals need k + 1 values, of which only the first is not 0.
 * An XOR clause bars every even count.
 */
export interface Factors extends FactorGraph {
  readonly dimension: number;
  /** Without them the sites are spins, with value 1 for +1. */
  readonly cardinalities?: ArrayLike<number>;
  /** 1 for a clause, 0 for a table. */
  readonly isClause: Int32Array;
  /** 1 for a clause that asks for an odd number of true literals. */
  readonly isXor: Int32Array;
}

export function factorCount(factors: Factors): number {
  return factors.isClause.length;
}

export function arity({ slotStarts }: Factors, f: number): number {
  return slotStarts[f + 1] - slotStarts[f];
}

/** The leading values of f that each stand for one state of its sites: of a clause, the first. */
export function cornerCount(factors: Factors, f: number): number {
  return factors.isClause[f] ? 1 : factors.valueStarts[f + 1] - factors.valueStarts[f];
}

export function cardinality(
  { cardinalities }: Pick<Factors, 'cardinalities'>,
  site: number,
): number {
  return cardinalities ? cardinalities[site] : 2;
}

/** The value that the slot's site has in such a corner. */
export function valueInCorner(factors: Factors, corner: number, slot: number): number {
  const stride = factors.strides[slot];
  return stride < 0 ? 1 : Math.floor(corner / stride) % cardinality(factors, factors.sites[slot]);
}

export class FactorBuilder {
  private readonly slotStarts = new List(Int32Array);
  private readonly sites = new List(Int32Array);
  private readonly strides = new List(Int32Array);
  private readonly valueStarts = new List(Int32Array);
  private readonly values = new List(Float64Array);
  private readonly isClause = new List(Int32Array);
  private readonly isXor = new List(Int32Array);
  private terms = 0;

  constructor(readonly cardinalities?: ArrayLike<number>) {}

  /** Log potentials over distinct sites, of which the last changes fastest, from value 0 up. */
  addTable(sites: ArrayLike<number>, values: Float64Array): void {
    if (values.every((value) => value === -Infinity)) throw impossible('A table is 0 throughout');
    this.open(false, values.length);
    for (let k = 0, stride = values.length; k < sites.length; k++) {
      this.sites.push(sites[k]);
      this.strides.push((stride /= cardinality(this, sites[k])));
    }
    for (const value of values) this.values.push(value);
  }

  /** A literal is ±(site + 1). The weight is lost where all are false, and is ∞ if that is barred. */
  addClause(literals: readonly number[], weight: number): void {
    const distinct = new Set(literals);
    if (weight === 0 || literals.some((literal) => distinct.has(-literal))) return;
    if (distinct.size === 0 && weight === Infinity) throw impossible('A hard clause cannot hold');
    this.open(true, Math.max(distinct.size, 1));
    this.values.push(-weight);
    for (const literal of distinct) {
      this.sites.push(Math.abs(literal) - 1);
      this.strides.push(Math.sign(literal));
      this.values.push(0);
    }
  }

  /** The hard constraint that an odd number of the literals be true, or else an even one. */
  addXor(literals: readonly number[], isOdd = true): void {
    const variables = new Set<number>();
    for (const literal of literals) {
      if (literal < 0) isOdd = !isOdd;
      if (!variables.delete(Math.abs(literal))) variables.add(Math.abs(literal));
    }
    if (variables.size === 0) return isOdd ? this.addContradiction() : undefined;
    const [first, ...others] = variables;
    const lead = isOdd ? first : -first;
    // As plain clauses, short ones keep a model pairwise.
    if (others.length <= 1) this.addClause([lead, ...others], Infinity);
    if (others.length === 1) this.addClause([-lead, -others[0]], Infinity);
    if (others.length <= 1) return;
    this.open(true, variables.size, true);
    this.values.push(-Infinity);
    [lead, ...others].forEach((literal, k) => {
      this.sites.push(Math.abs(literal) - 1);
      this.strides.push(Math.sign(literal));
      this.values.push(k % 2 === 0 ? 0 : -Infinity);
    });
  }

  /** Leaves no state feasible, and each with one broken constraint. */
  addContradiction(): void {
    for (const literal of [1, -1]) this.addClause([literal], Infinity);
  }

  /** Factor f of another model, with each site s at `renumbered[s]`. */
  addCopy(from: Factors, f: number, renumbered: Int32Array): void {
    const values = from.values.subarray(from.valueStarts[f], from.valueStarts[f + 1]);
    this.open(from.isClause[f] === 1, values.length, from.isXor[f] === 1);
    for (let slot = from.slotStarts[f]; slot < from.slotStarts[f + 1]; slot++) {
      this.sites.push(renumbered[from.sites[slot]]);
      this.strides.push(from.strides[slot]);
    }
    for (const value of values) this.values.push(value);
  }

  /** Uses the builder up. */
  build(dimension: number): Factors {
    this.slotStarts.push(this.sites.length);
    this.valueStarts.push(this.values.length);
    return {
      dimension,
      cardinalities: this.cardinalities,
      slotStarts: this.slotStarts.take(),
      sites: this.sites.take(),
      strides: this.strides.take(),
      valueStarts: this.valueStarts.take(),
      values: this.values.take(),
      isClause: this.isClause.take(),
      isXor: this.isXor.take(),
    };
  }

  private open(isClause: boolean, terms: number, isXor = false): void {
    requireTerms((this.terms += terms));
    this.slotStarts.push(this.sites.length);
    this.valueStarts.push(this.values.length);
    this.isClause.push(Number(isClause));
    this.isXor.push(Number(isXor));
  }
}

function impossible(cause: string): InputError {
  return new InputError(`${cause}, so no state is feasible.`);
}
