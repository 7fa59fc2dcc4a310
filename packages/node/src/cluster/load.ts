import { InputError } from '@cubewalk/core';

/** A Redis URL, or `true` for the one in the environment, which keeps a password out of `ps`. */
export type RedisChoice = string | true;

const VARIABLE = 'CUBEWALK_REDIS_URL';

export function redisUrl(choice: RedisChoice): string {
  const url = choice === true ? process.env[VARIABLE] : choice;
  if (url) return url;
  throw new InputError(`There is no Redis URL. Give --redis URL, or set ${VARIABLE}.`);
}

/** The package is optional, so it is loaded only here. */
export async function loadCluster(): Promise<typeof import('@cubewalk/cluster')> {
  try {
    return await import('@cubewalk/cluster');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError(
      'Redis needs the optional package @cubewalk/cluster. Install it beside @cubewalk/node; ' +
        'beside the cubewalk package, which holds it, run: npm install bullmq ioredis',
    );
  }
}
