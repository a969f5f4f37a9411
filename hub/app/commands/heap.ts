import { setFlagsFromString } from 'node:v8';

/** Left alone, V8 answers a burst of presses by doubling the hub's memory, for a tenth more speed. Call it before the hub is loaded. */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
}
