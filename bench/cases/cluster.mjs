// What a job costs beyond its own work, on a Redis and a worker of this machine.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { clusterPool } from '../../packages/node/dist/cluster/cluster-pool.js';
import { threadPool } from '../../packages/node/dist/jobs/thread-pool.js';
import { openModel } from '../../packages/node/dist/model/open-model.js';
import { hasRedis, startRedis } from '../../test-support/redis.mjs';
import { fromRoot } from '../support/processes.mjs';

const JOBS = 300;

/** One step of 16 chains, which is next to no work. Each job differs, so that none is reused. */
function job({ spec, model }, index) {
  const states = Array.from({ length: 16 }, (_, chain) => ({
    spins: new Int8Array(model.dimension).fill(1),
    random: Uint32Array.of(1, 2, chain, index),
  }));
  return {
    kind: 'chains',
    input: { model: spec, setting: { kernel: 'gibbs-sweep' }, segment: { states, from: 0, to: 1 } },
  };
}

/** The median time from handing in a job to having its result, in milliseconds. */
async function roundTrip(pool, opened) {
  const times = [];
  for (let index = 0; index < JOBS; index++) {
    const next = job(opened, index);
    const began = performance.now();
    await pool.run(next);
    times.push(performance.now() - began);
  }
  await pool.close();
  return times.sort((a, b) => a - b)[JOBS >> 1];
}

async function overhead(dimension) {
  const opened = await openModel(`bits:d=${dimension},beta=0.1`, {});
  const { resources } = opened.portable();
  const onThread = await roundTrip(threadPool(resources, 2), opened);
  const redis = await startRedis();
  const args = [
    fromRoot('packages/cli/dist/bin.js'),
    'worker',
    '--threads',
    '1',
    '--redis',
    redis.url,
  ];
  const worker = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    await once(worker.stdout, 'data');
    const redisMs = () =>
      redis
        .ask('info', 'cpu')
        .filter((line) => /^used_cpu_(sys|user):/.test(line))
        .reduce((sum, line) => sum + 1000 * line.split(':')[1], 0);
    const pool = await clusterPool(resources, redis.url, 'benchmark');
    const before = { redis: redisMs(), own: process.cpuUsage() };
    const throughRedis = await roundTrip(pool, opened);
    const { user, system } = process.cpuUsage(before.own);
    const ms = (value) => `${value.toPrecision(2)} ms`;
    return {
      measured:
        `${ms(throughRedis)} through Redis against ${ms(onThread)} on a thread; CPU time of ` +
        `Redis ${ms((redisMs() - before.redis) / JOBS)}, of the submitter ${ms((user + system) / 1000 / JOBS)}`,
      goal: 'under 5% of a one-second job',
      met: throughRedis - onThread < 50,
    };
  } finally {
    worker.kill('SIGKILL');
    await redis.stop();
  }
}

export default [
  [16, 'next to no data'],
  [65536, '1 MiB each way'],
].map(([dimension, size]) => ({
  id: `cluster-${dimension}`,
  title: `the round trip of a job with ${size}`,
  missing: () => !hasRedis() && 'redis-server is not installed',
  check: () => overhead(dimension),
}));
