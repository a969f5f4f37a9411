import type { Database } from '../../base/store/tables.ts';
import type { Conclusion } from '../../core/agents/agent.ts';
import type { Timers } from '../../core/deliveries/timers.ts';

/** Something the assistant can do. Everything but `perform` is data. */
export interface Capability {
  id: string;
  description: string;
  /** An example of a prompt that invokes the capability. */
  example: string;
  sideEffect: 'read' | 'write';
  parameters: Record<string, Parameter>;
  /** The ways people ask for it. See `compileTemplate` for the notation. */
  intents: Intent[];
  perform(values: Values, context: CapabilityContext): Promise<Outcome> | Outcome;
}

export interface Parameter {
  description: string;
  /** Asked when the value is missing. A parameter without a question is optional. */
  question?: string;
  /** The template that an answer to the question must match. By default the whole answer is the value. */
  answer?: string;
}

export interface Intent {
  template: string;
  /** From 0 to 1: how certain it is that a prompt matching the template means this capability. */
  confidence: number;
}

export type Values = Partial<Record<string, string>>;

/** Where and when a capability is performed. */
export interface CapabilityContext {
  tx: Database;
  session?: string;
  /** The session whose history is read. A request may name a different one from the session that stores the exchange. */
  contextSession?: string;
  /**
   * Lists the other sessions that may be searched (`undefined` for all). Absent when a model calls the capability as a
   * tool, because a model's reply is stored even if it quotes another session.
   */
  readableSessions?(): Promise<string[] | undefined>;
  callerId: string;
  timers: Pick<Timers, 'set'>;
  now: number;
  timeZone?: string;
}

/**
 * A reply, a question about a missing parameter, or `undefined` if the prompt was not meant for this capability after
 * all.
 */
export type Outcome = string | Conclusion | { question: string; missing: string } | undefined;

export const intents = (confidence: number, ...templates: string[]): Intent[] =>
  templates.map((template) => ({ template, confidence }));

export const SURE = 0.95;
export const LIKELY = 0.8;
export const GUESS = 0.5;

const NO_SESSION =
  'I can only keep things in a session, and this request has none that I may use. Name one, such as "default".';

/** Wraps the `perform` of a capability that needs a session. Without a session, the reply explains that one is needed. */
export function inSession(
  perform: (values: Values, context: CapabilityContext & { session: string }) => Promise<Outcome>,
): Capability['perform'] {
  return (values, { session, ...context }) => (session ? perform(values, { ...context, session }) : NO_SESSION);
}
