import { counted } from '@cubewalk/core';
import { printable } from '@cubewalk/core/internal';
import type { RunningWorker } from '@cubewalk/node';

export function show({ redis, threads, plugins }: RunningWorker): string[] {
  const extras = plugins.length > 0 ? `, with ${printable(plugins.join(', '))}` : '';
  return [`Taking jobs from ${redis} on ${counted(threads, 'thread')}${extras}. Ctrl-C stops.`];
}
