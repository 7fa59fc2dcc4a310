import type { Node } from '../format/model.js';
import type { Builder } from './builder.js';

/** One node, on the way back from its output to one of its inputs. */
export interface Step {
  readonly node: Node;
  /** The place of that input, and its name. */
  readonly index: number;
  readonly x: string;
  readonly y: string;
  /** The gradient in y. */
  readonly g: string;
  /** The same for each output, where the result depends on it. */
  readonly gradients: readonly (string | undefined)[];
  /** Of one of the node's tensors, in a trial batch. No length of 1 in it comes from a free batch. */
  shape(tensor: string): readonly number[];
  integersOf(tensor: string): number[] | undefined;
}

/** Writes the gradient in x. Nothing for a form of the operator that it does not cover. */
export type Rule = (b: Builder, step: Step) => string | undefined;
export type Rules = Readonly<Record<string, Rule>>;

/** The rule covers the first input alone: the others must be weights or settings. */
export function ofFirst(rule: Rule): Rule {
  return (b, step) => (step.index === 0 ? rule(b, step) : undefined);
}

/** Sums a gradient of the shape `from` over the axes along which x was broadcast. */
export function unbroadcast(
  b: Builder,
  { x, y, shape }: Step,
  gradient: string,
  from = shape(y),
): string {
  const own = shape(x);
  const added = from.length - own.length;
  const axes = [...from.keys()].filter((axis) => from[axis] !== (own[axis - added] ?? 1));
  const summed = axes.length > 0 ? b.sum(gradient, axes) : gradient;
  return added > 0 ? b.reshapeLike(summed, x) : summed;
}

/** An axis counted from the front. */
export function axisIn({ x, shape }: Step, axis: number): number {
  return axis < 0 ? axis + shape(x).length : axis;
}
