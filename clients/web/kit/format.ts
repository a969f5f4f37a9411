// Formats numbers, times and names for display.
import { SECOND_MS } from '../../../protocol/constants.ts';

export const formatNumber = (count: number) => count.toLocaleString();
export const formatCount = (count: number, noun: string) => `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Formats the date and time, or only the time if the date is today. */
export function formatTime(timestamp: string | number): string {
  const [date, today] = [new Date(timestamp), new Date()];
  if (date.toDateString() === today.toDateString()) return date.toLocaleTimeString([], { timeStyle: 'short' });
  return date.toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
}

export function formatDuration(ms: number): string {
  if (ms < SECOND_MS) return `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
  return `${(ms / SECOND_MS).toFixed(1)} s`;
}

export const formatPairingCode = (code: string) => `${code.slice(0, 3)} ${code.slice(3)}`;
/** Shortens a key's thumbprint to 16 characters in groups of four, for comparing by eye. */
export const shortFingerprint = (thumbprint: string) => thumbprint.slice(0, 16).replace(/.{4}(?!$)/g, '$& ');

/** Guesses a name for this device from the user agent. The owner can change it. */
export function defaultDeviceName(): string {
  const [found = 'Browser'] =
    /iPhone|iPad|Android|Mac|Windows|CrOS/.exec(navigator.userAgent) ?? /Linux/.exec(navigator.userAgent) ?? [];
  return found === 'CrOS' ? 'Chromebook' : found;
}
