import type { z } from 'zod';
import type { Clock } from '../../../protocol/clock.ts';
import { parse } from '../../../protocol/parse.ts';
import type { Scope } from '../../../protocol/records/access.ts';
import type { Page } from '../../../protocol/records/pages.ts';
import { ROUTES, type Route, type RouteName } from '../../../protocol/routes.ts';
import { type Caller, requireScope } from '../../core/access/grants.ts';
import type { AuditStamp } from '../../core/audit/entries.ts';
import type { Stream } from '../../core/deliveries/stream.ts';

/** Data, or a reply that each transport passes on in its own way. */
export type Outcome = { data: unknown; meta?: Page<unknown>['meta'] } | { reply: Stream };

/** Who is asking, and how. */
export interface Call {
  caller: Caller;
  onLink: boolean;
}

/** Something a caller can ask of the hub. HTTP and links both serve it from this one definition. */
export interface Operation extends Route {
  name: RouteName;
  needs: Scope | 'nothing';
  input: z.ZodType;
  /** Set if the HTTP body is a file of up to so many bytes. The input is then the query's `name`, and `file`, which reads the body. */
  uploadBytes?: number;
  /** Checks the permission and the input first. */
  perform(input: unknown, call: Call): Promise<Outcome>;
}

/** @param needs The scope that a caller must have. The handler still owes the checks of sessions and agents. */
export function operation<Input extends z.ZodType>(
  name: RouteName,
  { needs, input, uploadBytes }: Pick<Operation, 'needs' | 'uploadBytes'> & { input: Input },
  handle: (input: z.output<Input>, call: Call) => Promise<Outcome>,
): Operation {
  return {
    ...ROUTES[name],
    name,
    needs,
    input,
    uploadBytes,
    async perform(given, call) {
      if (needs !== 'nothing') requireScope(call.caller, needs);
      return handle(parse(input, given), call);
    },
  };
}

export const mapPage = <Row>({ data, meta }: Page<Row>, describe: (row: Row) => unknown): Outcome => ({
  data: data.map((row) => describe(row)),
  meta,
});

export const stampOf = (caller: Caller, clock: Clock): AuditStamp => ({ actor: caller.id, at: clock.now() });

/** Whether an operation starts an invocation, and so takes the headers of one and answers with its reply. */
export const isInvoking = (name: string) => name === 'invoke' || name === 'mesh.delegate';
