import type { Database } from '../../base/store/tables.ts';
import type { Conclusion } from '../../core/agents/agent.ts';
import type { Timers } from '../../core/deliveries/timers.ts';

/** Something the assistant can do. Everything but `perform` is data. */
export interface Capability {
  id: string;
  description: string;
  /** One way of asking for it. */
  example: string;
  sideEffect: 'read' | 'write';
  parameters: Record<string, Parameter>;
  /** The ways people ask for it. See `compileTemplate` for the notation. */
  intents: Intent[];
  perform(values: Values, scene: CapabilityContext): Promise<Outcome> | Outcome;
}

export interface Parameter {
  description: string;
  /** Asked when the value is missing. A parameter without a question is optional. */
  question?: string;
  /** How an answer to the question is worded, if not as the bare value. */
  answer?: string;
}

export interface Intent {
  template: string;
  /** From 0 to 1: how surely these words mean this capability. */
  confidence: number;
}

export type Values = Partial<Record<string, string>>;

/** Where and when a capability is performed. */
export interface CapabilityContext {
  tx: Database;
  session?: string;
  /** The session to look back on, which a request may set apart from the one it is stored in. */
  contextSession?: string;
  /** The other sessions that may be searched. Not for a model's tool, as the model's reply is stored whatever it quotes. */
  readableSessions?(): Promise<string[] | undefined>;
  callerId: string;
  timers: Pick<Timers, 'set'>;
  now: number;
  timeZone?: string;
}

/** A reply; a question for a parameter; or nothing, if the words turn out not to be meant for this capability. */
export type Outcome = string | Conclusion | { question: string; missing: string } | undefined;

export const intents = (confidence: number, ...templates: string[]): Intent[] =>
  templates.map((template) => ({ template, confidence }));

export const SURE = 0.95;
export const LIKELY = 0.8;
export const GUESS = 0.5;

const NO_SESSION =
  'I can only keep things in a session, and this request has none that I may use. Name one, such as "default".';

/** For a capability that has nothing to work with outside a session. */
export function inSession(
  perform: (values: Values, scene: CapabilityContext & { session: string }) => Promise<Outcome>,
): Capability['perform'] {
  return (values, { session, ...scene }) => (session ? perform(values, { ...scene, session }) : NO_SESSION);
}
