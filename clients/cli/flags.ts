// Flags that several commands share.
import { type Command, InvalidArgumentError } from 'commander';
import type { Grant, GrantRequest } from '../../protocol/records/access.ts';

/** Parses a list flag, given as `--flag a,b` or as `--flag a --flag b`. */
export const commaList = (value: string, earlier: string[] = []) => [
  ...earlier,
  ...value.split(',').flatMap((item) => item.trim() || []),
];

/** Parses a repeatable flag without splitting it, for values that may hold a comma. */
export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

export function wholeNumber(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };

/** Reads "90", "90s", "15m", "2h" or "7d". */
export function seconds(value: string): number {
  const [, count, unit = ''] = /^(\d{1,9})([smhd]?)$/.exec(value) ?? [];
  if (!count) throw new InvalidArgumentError('It must be a time such as 90s, 15m, 2h or 7d.');
  return Number(count) * (SECONDS_IN[unit] ?? 1);
}

export function withGrantFlags(command: Command): Command {
  return command
    .option('--sessions <ids>', 'the sessions it may use, the first being its default; "*" for all', commaList)
    .option('--agents <ids>', 'the agents it may use, likewise', commaList)
    .option(
      '--scopes <scopes>',
      'what it may do: invoke, read, write, announce, ask, confirm, monitor, or admin for everything',
      commaList,
    );
}

export const grantOf = ({ sessions, agents, scopes }: GrantRequest): GrantRequest => ({ sessions, agents, scopes });

export const describeGrant = ({ sessions, agents, scopes }: Grant) =>
  `Sessions: ${sessions.join(', ')}. Agents: ${agents.join(', ')}. Scopes: ${scopes.join(', ')}.`;

export const GRANT_COLUMNS = {
  SESSIONS: (grant: Grant) => grant.sessions.join(','),
  AGENTS: (grant: Grant) => grant.agents.join(','),
};

/** Takes `--flag name=value`, any number of times. */
export function namedValues(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (!name) throw new InvalidArgumentError('It must be NAME=VALUE.');
  return { ...earlier, [name]: value };
}
