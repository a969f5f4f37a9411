import { pino } from 'pino';

export type LogLevel = 'debug' | 'info' | 'warn' | 'error' | 'silent';

/** Log ids and causes, never a secret or what a person said. */
export type Log = Record<Exclude<LogLevel, 'silent'>, (first: object | string, message?: string) => void>;

/** Logs to stderr: JSON lines for a collector, or short lines for a person at a terminal. */
export function createLog(level: LogLevel): Log {
  const options = { level, base: null, formatters: { level: (label: string) => ({ level: label }) } };
  return pino(options, {
    write: (json) => process.stderr.write(process.stderr.isTTY ? formatForTerminal(json) : json),
  });
}

function formatForTerminal(json: string): string {
  const { level, time, msg, ...fields } = JSON.parse(json);
  const details = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const clock = new Date(time).toTimeString().slice(0, 8);
  return `${clock} ${level === 'info' ? '' : `${level}: `}${msg}${details.join('')}\n`;
}
