/** Stdout is the result's alone, so what a user's module logs goes to stderr. */
export function logToStderr(): void {
  console.log = console.info = console.debug = console.error;
}
