import type { Admitted } from './admission.ts';

/** Invocations of one agent in one session run in order. Delegations do not queue, or two agents could wait for each other. */
export const laneOf = ({ session, agent, mandate }: Admitted) =>
  session && !mandate ? `${session} ${agent}` : undefined;

/** Runs the tasks of each lane one after another, and lanes side by side. A task with no lane waits for nothing. */
export class Lanes {
  readonly #tails = new Map<string, Promise<void>>();

  isFree(lane?: string): boolean {
    return lane === undefined || !this.#tails.has(lane);
  }

  /** The task must not reject. */
  join(lane: string | undefined, task: () => Promise<void>): void {
    if (lane === undefined) return void task();
    const tail = (this.#tails.get(lane) ?? Promise.resolve()).then(task).then(() => {
      if (this.#tails.get(lane) === tail) this.#tails.delete(lane);
    });
    this.#tails.set(lane, tail);
  }
}
