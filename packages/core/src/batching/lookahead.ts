// A kernel asks about one state at a time, and a network answers far sooner for many. So whoever
// knows the next states evaluates them together, and the kernel's own calls then find the answers.
import type { Spins } from '../contracts/target.js';
import { checkDeadline } from '../deadline.js';
import { sameWords, stateWithWords } from '../states/words.js';

/** Gives each state a number, and on request a vector: log p and its gradient, or a score. */
export interface BatchFunction {
  /** The length of a vector. */
  readonly entries: number;
  evaluate(states: readonly Spins[], values: Float64Array, vectors?: readonly Float64Array[]): void;
}

/** The functions that some work calls at a state, each with whether it wants the vector. */
export type Needs = ReadonlyMap<BatchFunction, boolean>;

interface Answer {
  value: number;
  readonly vector: Float64Array;
  isKnown: boolean;
  hasVector: boolean;
}

/** A state with what is known of it. */
export class Slot {
  readonly state: Spins;
  /** A copy, since a tracker changes `state` in place to ask about its neighbours. */
  private readonly key: Spins;
  private readonly answers = new Map<BatchFunction, Answer>();

  constructor(dimension: number) {
    this.state = stateWithWords(dimension);
    this.key = stateWithWords(dimension);
  }

  /** Call it once `state` has been written. */
  reset(): void {
    this.key.set(this.state);
    for (const answer of this.answers.values()) answer.isKnown = answer.hasVector = false;
  }

  known(source: BatchFunction, withVector: boolean): Answer | undefined {
    const answer = this.answers.get(source);
    return (withVector ? answer?.hasVector : answer?.isKnown) ? answer : undefined;
  }

  holds(x: Spins): boolean {
    return sameWords(x, this.key);
  }

  roomFor(source: BatchFunction): Answer {
    let answer = this.answers.get(source);
    if (!answer) {
      const vector = new Float64Array(source.entries);
      this.answers.set(source, (answer = { value: NaN, vector, isKnown: false, hasVector: false }));
    }
    return answer;
  }
}

interface Scope {
  readonly slots: readonly Slot[];
  /** Told of each call that the slots cannot answer. */
  readonly onMiss?: (source: BatchFunction, x: Spins, withVector: boolean) => void;
}

const NO_SCOPE: Scope = { slots: [] };
let scope = NO_SCOPE;

function within<Result>(inner: Scope, work: () => Result): Result {
  const outer = scope;
  scope = inner;
  try {
    return work();
  } finally {
    scope = outer;
  }
}

/** Runs `work`, whose calls at the slots' states are answered from those. */
export function withSlots<Result>(slots: readonly Slot[], work: () => Result): Result {
  return within({ slots }, work);
}

/** Runs `work`, and adds to `needs` what it asks about the state `at`. */
export function observe(at: Spins, needs: Map<BatchFunction, boolean>, work: () => void): void {
  const key = at.slice();
  const onMiss: Scope['onMiss'] = (source, x, withVector) => {
    if (x.length === key.length && sameWords(x, key))
      needs.set(source, withVector || (needs.get(source) ?? false));
  };
  within({ slots: [], onMiss }, work);
}

export function unite(...parts: readonly Needs[]): Needs {
  // Of two entries for one function, the later counts.
  return new Map(parts.flatMap((part) => [...part]).sort((a, b) => Number(a[1]) - Number(b[1])));
}

/** Works out what the slots lack, by one call of each function. */
export function evaluateAhead(slots: readonly Slot[], needs: Needs): void {
  for (const [source, withVector] of needs) {
    const open = slots.filter((slot) => !slot.known(source, withVector));
    if (open.length === 0) continue;
    checkDeadline();
    const answers = open.map((slot) => slot.roomFor(source));
    const values = new Float64Array(open.length).fill(NaN);
    const states = open.map(({ state }) => state);
    const vectors = withVector ? answers.map(({ vector }) => vector) : undefined;
    within(NO_SCOPE, () => source.evaluate(states, values, vectors));
    answers.forEach((answer, k) => {
      answer.value = values[k];
      answer.isKnown = true;
      answer.hasVector = withVector;
    });
  }
}

function recall(source: BatchFunction, x: Spins, withVector: boolean): Answer | undefined {
  for (const slot of scope.slots) {
    const answer = slot.known(source, withVector);
    if (answer && slot.holds(x)) return answer;
  }
  scope.onMiss?.(source, x, withVector);
  return undefined;
}

/** The function's number at one state: from a slot, or else by `alone`. */
export function valueOf(source: BatchFunction, alone: (x: Spins) => number): typeof alone {
  return (x) => recall(source, x, false)?.value ?? within(NO_SCOPE, () => alone(x));
}

/** The same for its vector. */
export function vectorOf(
  source: BatchFunction,
  alone: (x: Spins, out: Float64Array) => void,
): typeof alone {
  return (x, out) => {
    const answer = recall(source, x, true);
    if (answer) out.set(answer.vector);
    else within(NO_SCOPE, () => alone(x, out));
  };
}

const STATES_PER_CALL = 256;

/**
 * Visits `count` states in order, unless `visit` gives false. What it asks a batched model about
 * the first is evaluated ahead for the others. `stateAt` fills an array, which is reused.
 */
export function visitStates(
  { dimension, count }: { readonly dimension: number; readonly count: number },
  stateAt: (index: number, out: Spins) => unknown,
  visit: (x: Spins, index: number) => unknown,
): void {
  const needs = new Map<BatchFunction, boolean>();
  const x = new Int8Array(dimension);
  let going = true;
  stateAt(0, x);
  observe(x, needs, () => (going = visit(x, 0) !== false));
  if (needs.size === 0) {
    for (let index = 1; going && index < count; index++) {
      stateAt(index, x);
      going = visit(x, index) !== false;
    }
    return;
  }
  const all = Array.from({ length: Math.min(count, STATES_PER_CALL) }, () => new Slot(dimension));
  for (let first = 1; going && first < count; first += all.length) {
    const slots = all.slice(0, count - first);
    slots.forEach((slot, k) => (stateAt(first + k, slot.state), slot.reset()));
    evaluateAhead(slots, needs);
    going = slots.every(
      (slot, k) => withSlots([slot], () => visit(slot.state, first + k)) !== false,
    );
  }
}
