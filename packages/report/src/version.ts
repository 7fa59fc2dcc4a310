import { createRequire } from 'node:module';

// The path holds before and after the build joins this module, since both lie in dist/ itself.
export const version = (): string =>
  (createRequire(import.meta.url)('../package.json') as { version: string }).version;
