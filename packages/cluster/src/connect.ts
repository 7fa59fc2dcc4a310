import { InputError } from '@cubewalk/core';
import { Redis } from 'ioredis';

const CONNECT_MS = 4000;
const RETRY_MS = 500;

export interface Connection {
  readonly redis: Redis;
  /** Host and port. Messages use this, since the URL may hold a password. */
  readonly place: string;
}

/** Fails at once where Redis is not there. A connection that was made is restored whenever it breaks. */
export async function connect(url: string): Promise<Connection> {
  const place = placeOf(url);
  let isMade = false;
  let cause: Error | undefined;
  const redis = new Redis(url, {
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
        'Check that it runs there, and the address and password in the URL.',
    );
  } finally {
    clearTimeout(timer);
  }
}

function placeOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // A raw / or # in a password would turn its first part into the port.
  if (
    !parsed?.hostname ||
    !/^rediss?:$/.test(parsed.protocol) ||
    !/^(\/\d*)?$/.test(parsed.pathname) ||
    parsed.hash ||
    parsed.search.includes('@')
  ) {
    throw new InputError(
      'The Redis URL must be redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss://… for TLS. ' +
        'Percent-encode any special character of the password.',
    );
  }
  return `${parsed.hostname}:${parsed.port || 6379}`;
}
