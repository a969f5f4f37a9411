/**
 * `{ ...base, ...more }`, for the path of a press. Where `more` brings a new key, V8 gives the result of that spread a
 * hidden class of its own, which takes ten times as long and fills the old heap.
 */
export const extended = <Base extends object, More extends object>(base: Base, more: More): Base & More =>
  Object.assign({}, base, more);

/** Unlike assignment, it treats `__proto__` as the plain key it is. */
export function setMember(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}
