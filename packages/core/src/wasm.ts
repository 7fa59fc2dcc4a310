const compiled = new Map<string, WebAssembly.Module | undefined>();

/**
 * A WebAssembly module that is embedded as base64, compiled once. Nothing where WebAssembly, or a
 * feature that the module needs, is missing or forbidden.
 */
export function compileWasm(base64: string): object | undefined {
  if (!compiled.has(base64)) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    try {
      compiled.set(base64, new WebAssembly.Module(bytes));
    } catch {
      compiled.set(base64, undefined);
    }
  }
  return compiled.get(base64);
}
