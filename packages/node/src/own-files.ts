// Paths from this module hold before and after the build joins it, since both lie in dist/ itself.
import { readFileSync } from 'node:fs';

export const THREAD_MODULE = new URL('./thread.js', import.meta.url).href;

export function version(): string {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
