import { openSubmitter } from '@cubewalk/cluster';
import { analyze, sample } from '@cubewalk/node';
import { potts, sk } from '@cubewalk/targets';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cubewalk, refusal, start } from '../../../test-support/cli.js';
import { need, scratchFolder } from '../../../test-support/files.js';
import { freePort, hasRedis, startRedis } from '../../../test-support/redis.mjs';
import { decodeMessage } from '../../node/dist/cluster/message.js';
import { toBytes } from '../../node/dist/files/typed-json.js';
import { version } from '../dist/version.js';

const PASSWORD = 'open-sesame';
const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 10 });
const count = (text, words) => text.split(words).length - 1;

// Its kernel hangs in the middle of a job while the worker's folder holds a file "hold", and shows
// that with a file "held". With HOLD_ETA, it does so for that step size alone.
const PLUGIN = `
  import { existsSync, writeFileSync } from 'node:fs';
  const create = ({ score, eta }) => ({ v: { flipLogits(x, out) {
    while (process.env.HOLDS && Number(process.env.HOLD_ETA ?? eta) === eta && existsSync('hold')) {
      writeFileSync('held', '');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    score(x, out);
    for (let i = 0; i < x.length; i++) out[i] = -2 / eta - x[i] * out[i];
  } } });
  export default { name: 'patient', kernels: { held: { summary: '', takes: { score: true, eta: 'required' }, create } } };`;

/** A Redis, a folder with a model for the submitter, and workers in folders without it. */
async function cluster(context) {
  need(context, hasRedis(), 'redis-server is not installed');
  const redis = await startRedis({ password: PASSWORD });
  onTestFinished(redis.stop);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'plugin.mjs'), PLUGIN);
  writeFileSync(join(cwd, 'graph.txt'), '5 5\n1 2 1\n2 3 -0.7\n3 4 0.4\n4 5 1\n1 5 0.5\n');
  let workers = 0;
  async function worker({ env = {}, plugin = PLUGIN, holds = false } = {}) {
    const folder = join(cwd, `worker-${workers++}`);
    mkdirSync(folder);
    writeFileSync(join(folder, 'own.mjs'), plugin);
    const hold = () => writeFileSync(join(folder, 'hold'), '');
    if (holds) hold();
    const running = start(`worker --threads 1 ${plugin && '--plugin own.mjs'}`, {
      cwd: folder,
      env: { ...env, HOLDS: '1', CUBEWALK_REDIS_URL: redis.url },
    });
    await until(() => running.output.stdout.includes('Taking jobs'));
    return { ...running, hold, isHeld: () => existsSync(join(folder, 'held')) };
  }
  return { redis, cwd, worker, read: (name) => readFileSync(join(cwd, name), 'latin1') };
}

const ANALYZE = 'analyze graph.txt --plugin plugin.mjs --kernel held --eta 0.3,0.5,1,2 --json';
const SAMPLE =
  'sample graph.txt --plugin plugin.mjs --kernel held --eta 1 --clamp 2=1 --draws 3000 --json';

test.for([
  [ANALYZE, 'csv'],
  [`${SAMPLE} --seed 1`, 'npy'],
])(
  "a killed worker's job goes to the other, and the bytes are those of a local run: %s",
  async ([command, extension], context) => {
    const { redis, cwd, worker, read } = await cluster(context);
    const doomed = await worker({ holds: true });
    const remote = start(`${command} --out remote.${extension} --redis ${redis.url}`, { cwd });
    await until(doomed.isHeld);
    const survivor = await worker();
    doomed.child.kill('SIGKILL');

    const [{ status, stdout, stderr }, local] = await Promise.all([
      remote.ended,
      cubewalk(`${command} --out local.${extension}`, { cwd }),
    ]);
    expect(status, stderr).toBe(0);
    expect(stdout).toBe(local.stdout);
    expect(read(`remote.${extension}`)).toBe(read(`local.${extension}`));
    expect(count(doomed.output.stderr, 'Finished')).toBe(0);
    expect(stdout + stderr + JSON.stringify(survivor.output)).not.toContain(PASSWORD);
    await expect.poll(redis.leftovers, { timeout: 20_000 }).toEqual([]);
  },
);

test('analyze, killed and started again, keeps its finished jobs', async (context) => {
  const { redis, cwd, worker } = await cluster(context);
  const first = await worker({ holds: true, env: { HOLD_ETA: '2' } });
  const killed = start(`${ANALYZE} --redis ${redis.url}`, { cwd });
  await until(() => first.isHeld() && redis.ask('keys', '*:result:*').length === 3);
  for (const { child } of [killed, first]) child.kill('SIGKILL');

  const second = await worker();
  const again = await cubewalk(`${ANALYZE} --redis`, {
    cwd,
    env: { CUBEWALK_REDIS_URL: redis.url },
  });
  expect(again.stdout).toBe((await cubewalk(ANALYZE, { cwd })).stdout);
  expect(count(second.output.stderr, 'Started')).toBe(1);
  await expect.poll(redis.leftovers, { timeout: 20_000 }).toEqual([]);
});

test('sample, killed and started again, resumes with its seed', async (context) => {
  const { redis, cwd, worker, read } = await cluster(context);
  const command = `${SAMPLE} --warmup 0 --thin 100`;
  const first = await worker();
  const killed = start(`${command} --out remote.npy --redis ${redis.url}`, { cwd });
  await until(() => redis.ask('keys', '*:state').length > 0);
  for (const { child } of [killed, first]) child.kill('SIGKILL');

  await worker();
  const again = await cubewalk(`${command} --out remote.npy --redis ${redis.url}`, { cwd });
  expect(again.stderr).toContain('Resuming from the state in Redis');
  const local = await cubewalk(
    `${command} --out local.npy --seed ${JSON.parse(again.stdout).seed}`,
    { cwd },
  );
  expect(again.stdout).toBe(local.stdout);
  expect(read('remote.npy')).toBe(read('local.npy'));
  await expect.poll(redis.leftovers, { timeout: 20_000 }).toEqual([]);
});

test.for([
  'sample sk:d=20 --chains 40 --kernel dmaps --seed 1 --json',
  'sample mixture:d=8,beta=1 --tempering --draws 100 --seed 1 --json',
  'analyze bits:d=2,beta=1000 --eta 0.01,1 --bounds',
])('two workers give the local output: %s', async (command, context) => {
  const { redis, worker } = await cluster(context);
  await Promise.all([worker(), worker()]);
  const [remote, local] = await Promise.all([
    cubewalk(`${command} --redis ${redis.url}`),
    cubewalk(command),
  ]);
  expect(remote.status, remote.stderr).toBe(0);
  expect(remote.stdout).toBe(local.stdout);
});

test('without workers, sample says that it waits, and Ctrl-C or a time limit ends it', async (context) => {
  const { redis } = await cluster(context);
  const command = `sample bits:d=2,beta=0 --draws 10 --json --redis ${redis.url}`;
  const waiting = start(command);
  await until(() => waiting.output.stderr.includes('Waiting for a worker'));
  waiting.child.kill('SIGINT');
  for (const [{ status, stdout }, expected] of [
    [await waiting.ended, 130],
    [await cubewalk(`${command} --time-limit 1`), 0],
  ]) {
    expect({ status, ...JSON.parse(stdout) }).toMatchObject({
      status: expected,
      complete: false,
      draws: 0,
    });
  }
  expect(redis.leftovers()).toEqual([]);
});

test.for([
  ['', 'needs plugin "patient", which the worker'],
  [`${PLUGIN} // edited`, 'Plugin "patient" is another version'],
])('a worker with other plugins refuses the job', async ([plugin, message], context) => {
  const { redis, cwd, worker } = await cluster(context);
  await worker({ plugin });
  expect(await refusal(`${ANALYZE} --redis ${redis.url}`, { cwd })).toContain(message);
  await expect.poll(redis.leftovers, { timeout: 20_000 }).toEqual([]);
});

test('a categorical model gives the same on a worker', async (context) => {
  const { redis, worker } = await cluster(context);
  await worker({ plugin: '' });
  const target = potts({ rows: 3, cols: 3, q: 4, J: 0.8 });
  const options = { seed: 1, draws: 200, clamp: [['4', 3]] };
  expect(await sample(target, { ...options, redis: redis.url })).toEqual(
    await sample(target, options),
  );
});

test('a worker reads a graph as the same problem', async (context) => {
  const { redis, cwd, worker } = await cluster(context);
  await worker({ plugin: '' });
  const [path, options] = [
    join(cwd, 'graph.txt'),
    { problem: 'independent-set', seed: 1, draws: 200 },
  ];
  const remote = await sample(path, { ...options, redis: redis.url });
  expect(remote.marginals).toEqual((await sample(path, options)).marginals);
});

test('a worker validates its jobs, and serves on', async (context) => {
  const { redis, worker } = await cluster(context);
  await worker({ plugin: '' });
  const submitter = await openSubmitter(redis.url, { run: 'by hand', files: new Map() });
  onTestFinished(() => submitter.close());
  const reply = async (message) => decodeMessage(await submitter.run(message));
  const order = (job, from = version()) => toBytes({ version: from, plugins: [], job });
  const named = { source: { named: 'bits:d=2,beta=0' } };
  const cell = (model) => ({
    kind: 'cell',
    input: { model, choice: { kernel: 'gibbs' }, options: {} },
  });
  const chains = (...spins) => ({
    kind: 'chains',
    input: {
      model: named,
      setting: { kernel: 'gibbs' },
      segment: {
        from: 0,
        to: 1,
        states: [{ spins: Int8Array.from(spins), random: Uint32Array.of(1, 2, 3, 4) }],
      },
    },
  });
  for (const [message, words] of [
    [order(cell(named), '99.0.0'), 'from cubewalk 99.0.0'],
    [order({ kind: 'constructor' }), 'malformed at "job.kind"'],
    [
      order(cell({ source: { module: { name: 'x.mjs', hash: '0'.repeat(64) } } })),
      'malformed at "job.input.model.source"',
    ],
    [order(cell({ source: { file: { name: 'x', hash: '0'.repeat(64) } } })), 'missing from Redis'],
    [order(chains(1, 0)), 'a value that its model does not have'],
    [order(chains(1, 1, 1)), '3 spins'],
    [order(chains(1, 1)).subarray(0, -1), 'cut short'],
    [Buffer.from('hello\n'), 'cannot be read'],
  ]) {
    expect((await reply(message)).error).toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(words),
    });
  }
  expect((await reply(order(cell(named)))).result.relaxationTime).toBeCloseTo(2, 10);
});

test('a missing Redis, URL or plugin form is a clear error', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'model.mjs'), 'export default { dimension: 1, logProb: () => 0 };');
  const url = `redis://:${PASSWORD}@127.0.0.1:${await freePort()}`;
  for (const command of [
    'worker',
    'sample bits:d=1,beta=0',
    'analyze bits:d=1,beta=0',
    'reproduce',
  ]) {
    const message = await refusal(`${command} --redis ${url}`);
    expect(message).toContain('Cannot use Redis at 127.0.0.1');
    expect(message).not.toContain(PASSWORD);
  }
  expect(await refusal('worker', { env: { CUBEWALK_REDIS_URL: '' } })).toContain('no Redis URL');
  expect(await refusal(`sample model.mjs --redis ${url}`, { cwd })).toContain('loads no code');
});

test('a pairwise target object goes to the workers as its weights', async (context) => {
  const { redis, worker } = await cluster(context);
  const { output } = await worker({ plugin: '' });
  const target = sk({ d: 6, seed: 4 });
  for (const call of [sample, analyze]) {
    expect(await call(target, { seed: 1, redis: redis.url })).toEqual(
      await call(target, { seed: 1 }),
    );
  }
  await until(() => /Finished a chains job[^]*Finished a cell job/.test(output.stderr));
  const blackBox = { dimension: 2, logProb: () => 0 };
  await expect(sample(blackBox, { redis: redis.url })).rejects.toThrow(/cannot go to Redis/);
});
