import type { JobAccess } from '@cubewalk/cluster';
import { inSharedMemory } from '../files/input.js';
import type { ModelSpec } from '../model/model-spec.js';

const FILES_KEPT = 4;

/** Fetches a model's files once for all its jobs, into memory that the threads share. */
export class FileCache {
  private readonly recent = new Map<string, Promise<Uint8Array>>();

  async filesOf(
    { source, evidence }: ModelSpec,
    access: JobAccess,
  ): Promise<Map<string, Uint8Array>> {
    const files = new Map<string, Uint8Array>();
    for (const file of [
      'file' in source && source.file,
      'form' in source && source.form,
      evidence,
    ]) {
      if (file) files.set(file.hash, await this.fetch(file.hash, access));
    }
    return files;
  }

  private fetch(hash: string, access: JobAccess): Promise<Uint8Array> {
    const bytes = this.recent.get(hash) ?? access.file(hash).then(inSharedMemory);
    bytes.catch(() => this.recent.delete(hash));
    // A map keeps the order of insertion, so its first key is the one longest unused.
    this.recent.delete(hash);
    this.recent.set(hash, bytes);
    if (this.recent.size > FILES_KEPT) this.recent.delete([...this.recent.keys()][0]);
    return bytes;
  }
}
