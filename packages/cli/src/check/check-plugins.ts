import { checkPlugin, type Conformance } from '@cubewalk/analysis';
import {
  InputError,
  withName,
  type Model,
  type Plugin,
  type Seed,
  type Spec,
} from '@cubewalk/core';
import { parseSpec } from '@cubewalk/core/internal';
import { openModel } from '../model/open-model.js';
import { BUILT_INS, importDefault, loadRegistry, locatePlugins } from '../model/plugins.js';
import type { Watch } from '../watch.js';

/** Where `targets`, `score` or `kernel` is given, only what they name is checked. */
export interface CheckRequest {
  /** Paths or package names. Without any, the built-ins are checked. */
  readonly plugins?: readonly string[];
  /** Names, which may carry parameters, model files, or modules whose default export is a target. */
  readonly targets?: readonly Spec[];
  readonly score?: readonly Spec[];
  readonly kernel?: readonly Spec[];
  /** Default 0. */
  readonly seed?: Seed;
}

/** Runs the conformance kit on plugin modules. */
export async function checkPlugins(
  request: CheckRequest = {},
  { onProgress }: Watch = {},
): Promise<Conformance> {
  const { plugins, score: scores = [], kernel: kernels = [], seed } = request;
  const urls = await locatePlugins(plugins);
  // Every other command loads a plugin beside the built-ins, so a name that clashes must show here.
  const registry = await loadRegistry(urls);
  const own = (await Promise.all(urls.map((url) => importDefault(url, 'plugin')))) as Plugin[];

  const targets: (Spec | Model)[] = [];
  for (const target of request.targets ?? []) {
    const name = typeof target === 'string' ? target.split(':')[0] : parseSpec(target).name;
    if (registry.names('targets').includes(name)) targets.push(target);
    else targets.push(withName((await openModel({ target, plugins }, {})).model, name));
  }
  const isChosen = targets.length + scores.length + kernels.length > 0;
  const builtIns = isChosen || own.length === 0 ? BUILT_INS : [];
  const result = checkPlugin([...builtIns, ...own], { targets, scores, kernels, seed, onProgress });
  if (result.checks.length > 0) return result;
  throw new InputError(
    'There is no target, score or kernel to check. For a format, name a file: ' +
      'cubewalk check FILE --plugin MODULE.',
  );
}
