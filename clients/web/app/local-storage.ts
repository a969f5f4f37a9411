// What the companion keeps across a reload. A full or forbidden storage costs only that.
import { type Signal, signal } from '@preact/signals';

const PREFIX = 'aip.';

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? '');
  } catch {
    return undefined;
  }
}

/** `undefined` forgets it. */
export function keep(key: string, value: unknown): void {
  try {
    // First, so that a value that does not fit leaves no older one in its place.
    localStorage.removeItem(PREFIX + key);
    if (value !== undefined) localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    // It is still in memory.
  }
}

export const keptKeys = (start = '') =>
  Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX + start) ? key.slice(PREFIX.length) : []));

/** Records with a key each, so that two tabs cannot overwrite each other's. The oldest first. */
export function recallAll<Value extends { at: number }>(start: string): Value[] {
  return keptKeys(start)
    .flatMap((key) => recall<Value>(key) ?? [])
    .sort((a, b) => a.at - b.at);
}

export function keptSignal<Value>(key: string, otherwise: Value): Signal<Value> {
  const kept = signal(recall<Value>(key) ?? otherwise);
  kept.subscribe((value) => keep(key, value));
  return kept;
}
