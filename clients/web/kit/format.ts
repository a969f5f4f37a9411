// Numbers, times and names, as people read them.
import { SECOND_MS } from '../../../protocol/constants.ts';

export const figure = (count: number) => count.toLocaleString();
export const counted = (count: number, thing: string) => `${figure(count)} ${thing}${count === 1 ? '' : 's'}`;

/** Only the time, if it is today. */
export function when(timestamp: string | number): string {
  const [date, today] = [new Date(timestamp), new Date()];
  if (date.toDateString() === today.toDateString()) return date.toLocaleTimeString([], { timeStyle: 'short' });
  return date.toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
}

export function duration(ms: number): string {
  if (ms < SECOND_MS) return `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
  return `${(ms / SECOND_MS).toFixed(1)} s`;
}

export const spacedCode = (code: string) => `${code.slice(0, 3)} ${code.slice(3)}`;
/** Enough of a key's thumbprint to compare by eye. */
export const shortFingerprint = (thumbprint: string) => thumbprint.slice(0, 16).replace(/.{4}(?!$)/g, '$& ');

/** A first name for this device, for the owner to change. */
export function machineName(): string {
  const [found = 'Browser'] =
    /iPhone|iPad|Android|Mac|Windows|CrOS/.exec(navigator.userAgent) ?? /Linux/.exec(navigator.userAgent) ?? [];
  return found === 'CrOS' ? 'Chromebook' : found;
}
