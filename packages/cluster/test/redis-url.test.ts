import { openSubmitter, serve } from '@cubewalk/cluster';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { need, scratchFolder } from '../../../test-support/files.js';
import { freePort, hasRedis, startRedis } from '../../../test-support/redis.mjs';
import { parseRedisUrl } from '../dist/redis-url.js';

const open = (url) => openSubmitter(url, { run: 'test', files: new Map() });
const failureOf = (url) => open(url).then(() => expect.unreachable(url), String);

/** A private CA, and one certificate of it for "localhost", which serves a client too. */
function certificates(context) {
  need(context, spawnSync('openssl', ['version']).status === 0, 'openssl is not installed');
  const cwd = scratchFolder();
  const issue = (name, flags) =>
    execFileSync(
      'openssl',
      (
        'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes ' +
        `-keyout ${name}.key -out ${name}.pem ${flags}`
      ).split(' '),
      { cwd, stdio: 'pipe' },
    );
  issue('ca', '-subj /CN=authority');
  issue('own', '-subj /CN=localhost -addext subjectAltName=DNS:localhost -CA ca.pem -CAkey ca.key');
  const [ca, cert, key] = ['ca.pem', 'own.pem', 'own.key'].map((name) => join(cwd, name));
  return { ca, cert, key };
}

async function tlsRedis(context, clients) {
  need(context, hasRedis(), 'redis-server is not installed');
  const [files, port] = [certificates(context), await freePort()];
  const more = {
    ...{ 'tls-port': port, 'tls-auth-clients': clients, 'tls-ca-cert-file': files.ca },
    ...{ 'tls-cert-file': files.cert, 'tls-key-file': files.key },
  };
  const redis = await startRedis({ password: '50%off/@', more });
  onTestFinished(redis.stop);
  return { ...files, port, plainPort: redis.port, login: ':50%25off%2F%40' };
}

async function expectRoundTrip(url) {
  const service = await serve(url, { slots: 1, compute: async (input) => input.reverse() });
  const submitter = await open(url);
  try {
    expect([...(await submitter.run(Uint8Array.of(1, 2, 3)))]).toEqual([3, 2, 1]);
  } finally {
    await submitter.close();
    await service.close();
  }
}

test.for(['rediss', 'REDISS', 'Rediss'])('%s:// runs jobs over TLS', async (scheme, context) => {
  const { ca, port, login } = await tlsRedis(context, 'no');
  await expectRoundTrip(`${scheme}://${login}@localhost:${port}/2?family=4&ca=${ca}`);
});

test('TLS never falls back, and a certificate that is not trusted is refused', async (context) => {
  const { ca, port, plainPort, login } = await tlsRedis(context, 'no');
  const failures = await Promise.all(
    [
      `REDISS://${login}@127.0.0.1:${plainPort}`,
      `redis://${login}@127.0.0.1:${port}`,
      `rediss://${login}@localhost:${port}?family=4`,
      `rediss://${login}@127.0.0.1:${port}?ca=${ca}`,
    ].map(failureOf),
  );
  expect(failures).toEqual(
    ['with TLS', 'without TLS', '?ca=FILE', 'for another host'].map((words) =>
      expect.stringContaining(words),
    ),
  );
});

test('a Redis that asks for a client certificate gets it', async (context) => {
  const { ca, cert, key, port, login } = await tlsRedis(context, 'yes');
  const url = `rediss://${login}@localhost:${port}?family=4&ca=${ca}`;
  expect(await failureOf(url)).toContain('InputError: Cannot use Redis');
  await expectRoundTrip(`${url}&cert=${cert}&key=${key}`);
  expect(() => parseRedisUrl(`${url}&cert=${ca}&key=${key}`)).toThrow('with its own key');
  expect(() => parseRedisUrl(`rediss://localhost?ca=${key}`)).toThrow('no certificate in PEM');
});

test("the server is told the host's name, and never an address", async (context) => {
  const { ca, cert, key } = certificates(context);
  const names = [];
  const server = createServer(
    {
      cert: readFileSync(cert),
      key: readFileSync(key),
      SNICallback: (name, done) => done(null, void names.push(name)),
    },
    (socket) => socket.destroy(),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  for (const host of ['127.0.0.1', 'localhost'])
    await failureOf(`rediss://${host}:${server.address().port}?family=4&ca=${ca}`);
  expect(names).toEqual(['localhost']);
});

test.for([
  ['redis://localhost', { host: 'localhost', port: 6379, tls: undefined, password: undefined }],
  [' REDIS://me:p@ss:%C3%A9@[::1]:7/3\n', { host: '::1', port: 7, db: 3, password: 'p@ss:é' }],
  [
    'redis://localhost/?db=2&username=me&password=a%26b',
    { db: 2, username: 'me', password: 'a&b' },
  ],
  ['redis://localhost?tls=true&family=6', { tls: { servername: 'localhost' }, family: 6 }],
  ['rediss://[::1]', { tls: { servername: undefined } }],
])('%j is read', ([url, options]) => {
  expect(parseRedisUrl(url).options).toMatchObject(options);
});

test.for([
  ['redis://:50%off-sesame@localhost', 'Write a % itself as %25'],
  ['redis://me%:sesame@localhost', 'The user name'],
  ['redis://:sesame@localhost?keyPrefix=a', 'unknown parameter "keyPrefix"'],
  ['redis://localhost?constructor=a', 'unknown parameter "constructor"'],
  ['redis://localhost?password=open&sesame', 'unknown parameter.'],
  ['redis://me:12?sesame@localhost', 'Percent-encode'],
  ['redis://me:12#sesame@localhost', 'Percent-encode'],
  ['redis://:sesame@localhost:70000', 'must be redis://HOST[:PORT]'],
  ['https://:sesame@localhost', '[USER]:PASSWORD@'],
  ['redis://localhost?tls=false', '"tls" in the Redis URL must be true'],
  ['redis://localhost?db=-1', 'an integer of at least 0'],
  ['redis://localhost?ca=ca.pem', 'is for TLS'],
  ['rediss://localhost?ca=absent.pem', 'Cannot read "absent.pem"'],
  ['rediss://localhost?cert=own.pem', 'both "cert" and "key"'],
])('%s is refused', ([url, words]) => {
  expect(() => parseRedisUrl(url)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringContaining(words) }),
  );
  expect(() => parseRedisUrl(url)).not.toThrow('sesame');
});
