import { InputError } from '@cubewalk/core';
import { Redis } from 'ioredis';
import { parseRedisUrl } from './redis-url.js';

const CONNECT_MS = 4000;
const RETRY_MS = 500;

export interface Connection {
  readonly redis: Redis;
  /** Host and port. Messages use this, since the URL may hold a password. */
  readonly place: string;
}

/** Fails at once where Redis is not there. A connection that was made is restored whenever it breaks. */
export async function connect(url: string): Promise<Connection> {
  const { place, options } = parseRedisUrl(url);
  let isMade = false;
  let cause: Error | undefined;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 0,
    retryStrategy: () => (isMade ? RETRY_MS : null),
  });
  redis.on('error', (error: Error) => (cause ??= error));
  const timer = setTimeout(() => {
    cause ??= new Error('it does not answer');
    redis.disconnect();
  }, CONNECT_MS);
  try {
    await redis.connect();
    if (cause) throw cause;
    isMade = true;
    return { redis, place };
  } catch (error) {
    redis.disconnect();
    const { code, message } = (cause ?? error) as NodeJS.ErrnoException;
    // Only the first words: a server's reply can quote the command, and with it the password.
    throw new InputError(
      `Cannot use Redis at ${place}: ${code ?? message.split(/[.,]/)[0]}. ` +
        adviceOn(code, options.tls !== undefined),
    );
  } finally {
    clearTimeout(timer);
  }
}

function adviceOn(code = '', isTls: boolean): string {
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return 'Its certificate is for another host. Use the name that it was issued for.';
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code))
    return 'No known authority signed its certificate. For a private CA, end the URL in ?ca=FILE.';
  if (/ALERT_(CERTIFICATE_REQUIRED|UNKNOWN_CA)/.test(code))
    return 'It asks for a client certificate that it trusts. Add cert=FILE and key=FILE to the URL.';
  const scheme = isTls ? 'with TLS, as rediss:// says' : 'without TLS, as redis:// says';
  return `Check that it runs there ${scheme}, and the address and password in the URL.`;
}
