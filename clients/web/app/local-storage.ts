// Stores the companion's state across reloads. If localStorage is full or blocked, a value is simply not saved.
import { type Signal, signal } from '@preact/signals';

const PREFIX = 'aip.';

export function loadStored<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? '');
  } catch {
    return undefined;
  }
}

/** Saving `undefined` deletes the key. */
export function saveStored(key: string, value: unknown): void {
  try {
    // Remove the old value first, so that it does not survive if the new one exceeds the quota.
    localStorage.removeItem(PREFIX + key);
    if (value !== undefined) localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    // The caller still has the value in memory.
  }
}

export const storedKeys = (keyPrefix = '') =>
  Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX + keyPrefix) ? key.slice(PREFIX.length) : []));

/**
 * Loads the records under a key prefix, oldest first. Each has its own key, so two tabs cannot overwrite each other's.
 */
export function loadAllStored<Value extends { at: number }>(keyPrefix: string): Value[] {
  return storedKeys(keyPrefix)
    .flatMap((key) => loadStored<Value>(key) ?? [])
    .sort((a, b) => a.at - b.at);
}

export function storedSignal<Value>(key: string, fallback: Value): Signal<Value> {
  const stored = signal(loadStored<Value>(key) ?? fallback);
  stored.subscribe((value) => saveStored(key, value));
  return stored;
}
