import {
  requireModel,
  temper,
  withName,
  type Model,
  type Spec,
  type Vartype,
} from '@cubewalk/core';
import { probeModel } from '@cubewalk/core/internal';
import { clamp, describePenalty, readEvidence, readModel } from '@cubewalk/targets';
import type { Workspace } from '../jobs/workspace.js';

/** A file by its content, so that no shared disk is needed. The name is for messages. */
export interface FileReference {
  readonly name: string;
  readonly hash: string;
}

export interface ModelShaping {
  /** The target becomes p^(1/temperature). Default 1. */
  readonly temperature?: number;
  /** Default: told from the file's content. */
  readonly format?: string;
  readonly vartype?: Vartype;
  readonly maximize?: boolean;
  /** The cost in log p of a broken hard constraint. Default: chosen to suit the model. */
  readonly penalty?: number;
  /** Variables to fix, with values in the model's own terms. */
  readonly clamp?: readonly (readonly [name: string, value: number])[];
}

/** A model as plain JSON, from which any worker builds the same one. */
export interface ModelSpec extends ModelShaping {
  readonly source:
    | { readonly named: Spec }
    | { readonly file: FileReference }
    | { readonly module: FileReference };
  readonly evidence?: FileReference;
}

export interface BuiltModel {
  readonly model: Model;
  /** `null` for a model that is not from a model file. */
  readonly format: string | null;
  /** How the file was read, and which sign was taken. */
  readonly reading: string | null;
}

export async function buildModel(spec: ModelSpec, workspace: Workspace): Promise<BuiltModel> {
  const { model: whole, format, reading } = await buildSource(spec, workspace);
  if (format === null) probeModel(whole);
  const observed = spec.evidence
    ? readEvidence(
        { name: spec.evidence.name, bytes: await workspace.file(spec.evidence.hash) },
        whole,
      )
    : [];
  const assignments = [...observed, ...(spec.clamp ?? [])];
  const model = assignments.length > 0 ? clamp(whole, assignments) : whole;
  return {
    model: temper(model, spec.temperature ?? 1),
    format,
    reading: reading && withPenaltyOf(model, whole, reading),
  };
}

/** Fixing variables has the penalty for hard constraints chosen anew, or leaves none. */
function withPenaltyOf(clamped: Model, whole: Model, reading: string): string {
  const stated = describePenalty(whole);
  if (stated === undefined) return reading;
  return reading.replace(stated, describePenalty(clamped) ?? 'no hard constraint is left');
}

async function buildSource(
  { source, ...spec }: ModelSpec,
  workspace: Workspace,
): Promise<BuiltModel> {
  const { registry } = workspace;
  if ('named' in source)
    return { model: registry.createTarget(source.named), format: null, reading: null };
  if ('module' in source) {
    const { name, hash } = source.module;
    const model = requireModel(await workspace.module(hash), `The default export of "${name}"`);
    return { model: withName(model, name), format: null, reading: null };
  }
  const { name, hash } = source.file;
  const { format, vartype, maximize, penalty, temperature } = spec;
  const options = { registry, format, vartype, maximize, penalty, temperature };
  const read = readModel({ name, bytes: await workspace.file(hash) }, options);
  return { model: read.target, format: read.format, reading: read.description };
}
