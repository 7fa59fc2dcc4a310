// Reads a Redis URL. ioredis would take any parameter for an option, and REDISS:// for plain text.
// No message here quotes the URL: where it is malformed, any part of it may be the password.
import { InputError } from '@cubewalk/core';
import type { RedisOptions } from 'ioredis';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { createSecureContext, type ConnectionOptions } from 'node:tls';

export interface RedisAddress {
  /** Host and port, for messages. */
  readonly place: string;
  readonly options: RedisOptions;
}

const DEFAULT_PORT = 6379;
const TLS_FILES = ['ca', 'cert', 'key'] as const;

const ANY = { pattern: /^/, expected: 'text' };
const COUNT = { pattern: /^\d{1,9}$/, expected: 'an integer of at least 0' };
const FILE = { pattern: /./, expected: 'the path of a PEM file' };
const PARAMETERS = {
  ca: FILE,
  cert: FILE,
  key: FILE,
  tls: { pattern: /^true$/i, expected: 'true' },
  family: { pattern: /^[046]$/, expected: '4, 6, or 0 for either' },
  db: COUNT,
  username: ANY,
  password: ANY,
  connectionName: { pattern: /^[!-~]+$/, expected: 'ASCII without spaces' },
  connectTimeout: COUNT,
  keepAlive: COUNT,
};

type Parameters = Partial<Record<keyof typeof PARAMETERS, string>>;

export function parseRedisUrl(text: string): RedisAddress {
  const url = wellFormed(text);
  const given = parametersOf(url);
  const host = url.hostname.replace(/^\[(.*)\]$/, '$1');
  const port = Number(url.port || DEFAULT_PORT);
  const isTls = url.protocol === 'rediss:' || given.tls !== undefined;
  const stray = TLS_FILES.find((name) => !isTls && given[name]);
  if (stray) throw new InputError(`"${stray}" in the Redis URL is for TLS. Write rediss:// in it.`);

  const numberOf = (digits?: string): number | undefined => (digits ? Number(digits) : undefined);
  return {
    place: `${url.hostname}:${port}`,
    options: {
      host,
      port,
      username: decoded(url.username, 'user name') || given.username,
      password: decoded(url.password, 'password') || given.password,
      db: numberOf(url.pathname.slice(1) || given.db),
      family: numberOf(given.family),
      connectionName: given.connectionName,
      connectTimeout: numberOf(given.connectTimeout),
      keepAlive: numberOf(given.keepAlive),
      tls: isTls ? tlsOptions(host, given) : undefined,
    },
  };
}

function wellFormed(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // A raw /, ? or # in a password would turn its first part into the port, and leave the @ behind.
  if (
    url?.hostname &&
    /^rediss?:$/.test(url.protocol) &&
    /^(\/\d{0,9})?$/.test(url.pathname) &&
    !url.hash &&
    !url.search.includes('@')
  )
    return url;
  throw new InputError(
    'The Redis URL must be redis://HOST[:PORT][/DATABASE], or rediss://… for TLS, with any ' +
      '[USER]:PASSWORD@ before the host. Percent-encode any special character of the password.',
  );
}

function decoded(text: string, what: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError(
      `The ${what} in the Redis URL has a % that starts no valid escape. Write a % itself as %25.`,
    );
  }
}

function parametersOf({ searchParams }: URL): Parameters {
  for (const [name, value] of searchParams) {
    if (!Object.hasOwn(PARAMETERS, name)) {
      // It could be the rest of a password with a raw & in it.
      const which = searchParams.has('password') ? '' : ` "${name}"`;
      throw new InputError(
        `The Redis URL has an unknown parameter${which}. ` +
          `It takes: ${Object.keys(PARAMETERS).join(', ')}.`,
      );
    }
    const { pattern, expected } = PARAMETERS[name as keyof Parameters];
    if (!pattern.test(value))
      throw new InputError(`"${name}" in the Redis URL must be ${expected}.`);
  }
  return Object.fromEntries(searchParams);
}

function tlsOptions(host: string, given: Parameters): ConnectionOptions {
  if (!given.cert !== !given.key)
    throw new InputError('The Redis URL must have both "cert" and "key", or neither.');
  const [ca, cert, key] = TLS_FILES.map((name) => given[name] && readTlsFile(name, given[name]));
  // Node passes over a CA that it cannot read, and the server would get the blame.
  requireUsable('"ca" in the Redis URL is no certificate in PEM', () => {
    if (ca !== undefined) new X509Certificate(ca);
  });
  requireUsable('"cert" and "key" in the Redis URL are no certificate with its own key', () =>
    createSecureContext({ cert, key }),
  );
  // A hosted Redis often shares its address, and is found by this name (SNI), which must be no IP.
  return { ca, cert, key, servername: isIP(host) ? undefined : host };
}

function readTlsFile(name: string, path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot read "${path}", the "${name}" of the Redis URL: ${code}.`);
  }
}

function requireUsable(finding: string, use: () => void): void {
  try {
    use();
  } catch (error) {
    throw new InputError(`${finding}: ${(error as NodeJS.ErrnoException).code}.`);
  }
}
