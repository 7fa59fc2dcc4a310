import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';

export const hasRedis = () => spawnSync('redis-server', ['--version']).status === 0;

/** A loopback port on which nothing listens. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Redis of its own on loopback, which stores nothing on disk. `more` has further settings. */
export async function startRedis({ password = '', port = 0, more = {} } = {}) {
  port ||= await freePort();
  const settings = { port, bind: '127.0.0.1', save: '', requirepass: password, ...more };
  const server = spawn(
    'redis-server',
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  const exited = once(server, 'exit');
  await new Promise((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (text) => /Ready to accept/.test((log += text)) && resolve());
    exited.then(() => reject(new Error(`redis-server did not start: ${log}`)), reject);
  });
  const env = { ...process.env, ...(password && { REDISCLI_AUTH: password }) };
  /** The lines of a command's reply. */
  const ask = (...words) =>
    execFileSync('redis-cli', ['-h', '127.0.0.1', '-p', String(port), ...words], {
      env,
      encoding: 'utf8',
    })
      .split(/\r?\n/)
      .filter(Boolean);
  return {
    port,
    url: `redis://${password && `:${password}@`}127.0.0.1:${port}`,
    ask,
    // A live worker keeps renewing these two keys, which belong to no run.
    leftovers: () => ask('keys', '*').filter((key) => !/:jobs:(meta|stalled-check)$/.test(key)),
    async stop() {
      server.kill('SIGKILL');
      await exited;
    },
  };
}
