/**
 * Equivalent to `{ ...base, ...more }`, for the hot path of a press. When `more` adds a key, V8 gives each result of
 * that spread its own hidden class, which takes ten times as long and fills the old generation of the heap.
 */
export const extended = <Base extends object, More extends object>(base: Base, more: More): Base & More =>
  Object.assign({}, base, more);

/** Sets `record[key]`. Unlike assignment, this treats `__proto__` as an ordinary key. */
export function setMember(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}
