import { Command } from 'commander';
import { commonOptions, type CommonFlags } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk worker --redis redis://queue.example:6379
  CUBEWALK_REDIS_URL=redis://:password@queue.example cubewalk worker --plugin ./mine.mjs`;

export function workerCommand(): Command {
  const command = new Command('worker')
    .description('take the jobs of sample, scan, analyze and reproduce from a Redis')
    .option('--redis [url]', 'default: the URL in CUBEWALK_REDIS_URL');
  return commonOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async ({ redis, plugin, threads, json }: CommonFlags & { redis?: string | true }) => {
      const [{ startWorker }, { show }, { print }, { watched }] = await Promise.all([
        import('../calls.js'),
        import('../summaries/worker.js'),
        import('../terminal/print.js'),
        import('../terminal/watch.js'),
      ]);
      await watched(async (watch) => {
        const worker = await startWorker({ redis, plugins: plugin, threads }, watch);
        const stopped = watch.untilInterrupted();
        print(worker, show, json);
        await stopped;
        await worker.close();
      });
    });
}
