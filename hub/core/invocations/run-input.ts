import type { Admitted } from './admission.ts';
import type { InvocationRow } from './records.ts';
import type { Stages } from './stages.ts';

/** A stored invocation that is ready to be run. */
export interface RunInput {
  row: InvocationRow;
  request: Admitted;
  stages: Stages;
}
