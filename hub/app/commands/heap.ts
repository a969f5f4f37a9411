import { setFlagsFromString } from 'node:v8';

/**
 * Limits heap growth. By default V8 doubles the hub's memory during a burst of presses, and gains only 10% in speed.
 * Call this before importing the hub.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
}
