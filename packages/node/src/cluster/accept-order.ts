import { InputError } from '@cubewalk/core';
import { hostname } from 'node:os';
import { version } from '../own-files.js';
import type { Order, PluginIdentity } from './message.js';
import { requireOrder } from './validate-order.js';

/** The order, where it is sound and this worker would compute what its submitter would. */
export function acceptOrder(message: unknown, own: readonly PluginIdentity[]): Order {
  const worker = `the worker on ${hostname()}`;
  // The version comes first, since the jobs of another may have another shape.
  const { version: theirs } = Object(message) as Order;
  if (typeof theirs === 'string' && theirs !== version()) {
    throw new InputError(
      `The job is from cubewalk ${theirs}, but ${worker} runs ${version()}. Use one version everywhere.`,
    );
  }
  const order = requireOrder(message);
  for (const { name, hash } of order.plugins) {
    const plugin = own.find((candidate) => candidate.name === name);
    if (!plugin) {
      throw new InputError(
        `The job needs plugin "${name}", which ${worker} lacks. Start every worker with that --plugin.`,
      );
    }
    if (plugin.hash !== hash) {
      throw new InputError(
        `Plugin "${name}" is another version at ${worker}. Give it the same module, and restart it.`,
      );
    }
  }
  return order;
}
