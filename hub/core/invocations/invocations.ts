import { EventEmitter } from 'node:events';
import { pause } from '../../../protocol/clock.ts';
import { DAY_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { InvocationRecord } from '../../../protocol/invoke.ts';
import { extended } from '../../../protocol/objects.ts';
import { orderedId } from '../../../protocol/random.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { noteChange, tellReplicas } from '../../base/store/events.ts';
import type { Database } from '../../base/store/tables.ts';
import type { RemoteReplies } from '../../features/replicas/remote-replies.ts';
import { activeCaller, requireCaller, revoked } from '../access/callers.ts';
import type { Caller } from '../access/grants.ts';
import type { RateLimiter } from '../access/rate-limiter.ts';
import { owe } from '../deliveries/deliveries.ts';
import type { Ending, Stream } from '../deliveries/stream.ts';
import { type Admitted, admit, fingerprintOf, requireFresh, restrictTo } from './admission.ts';
import { Lanes } from './lanes.ts';
import type { Press } from './press.ts';
import {
  auditDelegation,
  claimable,
  describeInvocation,
  endAll,
  findById,
  findByRequest,
  type InvocationRow,
  insertInvocation,
  streamOf,
  waitingIn,
} from './records.ts';
import type { Work } from './run.ts';
import { interrupted, Run, type RunOptions } from './run.ts';
import { Stages } from './stages.ts';

const SWEEP_BATCH = 1000;

interface InvocationsOptions extends Omit<RunOptions, 'invocations'> {
  rateLimiter: RateLimiter;
  replica?: { id: string; mirrors: RemoteReplies };
  settings: RunOptions['settings'] & Pick<Settings, 'defaultAgent'>;
}

const stopping = () => new AIPError('unavailable', 'The hub is stopping.', { retryAfterMs: SECOND_MS });

/** The one path from a request to an agent: each press is stored, run once, and ended. */
export class Invocations extends EventEmitter<{ ended: [InvocationRow, Ending] }> {
  readonly #options: InvocationsOptions & RunOptions;
  readonly #runs = new Map<string, Run>();
  readonly #lanes = new Lanes();
  #stopping = false;

  constructor(options: InvocationsOptions) {
    super();
    this.#options = { ...options, invocations: this };
  }

  get running(): number {
    return this.#runs.size;
  }

  /** Resolves with the reply's stream once the request is on disk. If it rejects, nothing was stored. */
  accept(press: Press): Promise<Stream> {
    const fingerprint = fingerprintOf(press.request, press.listen);
    const stages = new Stages(press.hearing);
    const accepted: Promise<Stream> = this.#options.store.write(async (tx) => {
      const caller = activeCaller(await requireCaller(tx, press.callerId));
      const earlier = await this.#findRepeat(tx, press, fingerprint);
      await this.#owe(tx, press);
      if (earlier) return this.#streamOf(tx, earlier);

      const admitted = await this.#admit(tx, caller, press, { isScreened: press.listen !== undefined });
      const replica = this.#options.replica && (await this.#placeOf(tx, admitted, accepted));
      const row = await this.#record(tx, press, admitted, { fingerprint, replica });
      if (replica && replica !== this.#options.replica?.id) return this.#streamOf(tx, row);
      // It joins its lane here, within the commit, so that the lane's order is the stored order.
      return this.#enqueue({ row, request: admitted, stages }, accepted).stream;
    });
    return accepted;
  }

  /** Checks a request that is yet to be spoken, before any of its audio is worked on. Gives the stream of a repeat. */
  screen(press: Press): Promise<Stream | undefined> {
    return this.#options.store.write(async (tx) => {
      const caller = activeCaller(await requireCaller(tx, press.callerId));
      const earlier = await this.#findRepeat(tx, press, fingerprintOf(press.request, press.listen));
      await (earlier ? this.#owe(tx, press) : this.#admit(tx, caller, press, { isScreened: false }));
      return earlier && this.#streamOf(tx, earlier);
    });
  }

  /** The stream of a caller's request, under way or ended. */
  async streamFor(tx: Database, callerId: string, requestId: string): Promise<Stream | undefined> {
    const row = await findByRequest(tx, callerId, requestId);
    return row && this.#streamOf(tx, row);
  }

  /** With the stages so far, if it is running. */
  describe(row: InvocationRow): InvocationRecord {
    const record = describeInvocation(row);
    return { ...record, stages: record.stages ?? this.#runs.get(row.id)?.stages.toJSON() };
  }

  /** Resolves once the invocation has an ending, which is `cancelled` unless it had another first. */
  async cancel(invocationId: string): Promise<void> {
    const { store, clock, replica } = this.#options;
    const [run, cancelled] = [this.#runs.get(invocationId), new AIPError('cancelled', 'The request was cancelled.')];
    run?.fail(cancelled);
    if (run) await run.over;
    else if (replica)
      await store.write((tx) => endAll(tx, (row) => row('id', '=', invocationId), cancelled, clock.now()));
  }

  /** The part of revoking a caller that is stored. `stopRunsOf` follows once it is committed. */
  async endAllOf(tx: Database, callerId: string): Promise<void> {
    await endAll(tx, (row) => row('caller_id', '=', callerId), revoked(), this.#options.clock.now());
  }

  stopRunsOf(callerId: string): void {
    for (const run of this.#runsOf(callerId)) run.fail(revoked());
  }

  /**
   * Takes up what a dead process has left unfinished, and what other replicas have given to this one. Nothing that may
   * have had an effect is started again.
   */
  async takeUp(): Promise<void> {
    const { store, log } = this.#options;
    const taken: Promise<{ interrupted: number; resumed: number }> = store.write((tx) => this.#takeUp(tx, taken));
    const counts = await taken;
    if (counts.interrupted + counts.resumed > 0) log.info(counts, 'took up unfinished invocations');
  }

  /** The reply of an invocation that this replica runs, or has just been given. */
  async replyOf(invocationId: string): Promise<Stream | undefined> {
    if (!this.#runs.has(invocationId)) await this.takeUp();
    return this.#runs.get(invocationId)?.stream;
  }

  /** For an invocation that has been ended in the database. Its run stops, and passes that ending on. */
  noteEnded(invocationId: string): void {
    this.#runs.get(invocationId)?.fail(interrupted());
  }

  /** Stops the runs that were ended, or taken over, while this replica was out of touch. */
  async checkRuns(): Promise<void> {
    const { store, replica } = this.#options;
    const running = [...this.#runs.keys()];
    const own = new Set((await store.write((tx) => claimable(tx, replica?.id))).map(({ id }) => id));
    for (const id of running) if (!own.has(id)) this.noteEnded(id);
  }

  /** Refuses new requests and lets the agents at work finish for a while. The rest stays stored for the next start. */
  async stop(): Promise<void> {
    const { clock, settings } = this.#options;
    this.#stopping = true;
    const working = [...this.#runs.values()].filter((run) => !run.isWaiting || run.row.begun);
    const within = async (ms: number) => {
      const done = new AbortController();
      void Promise.all(working.map((run) => run.over)).then(() => done.abort());
      await pause(clock, ms, done.signal);
    };
    await within(settings.invocations.stopGraceMs);
    for (const run of this.#runs.values()) {
      if (run.row.begun) run.fail(interrupted());
      else run.abandon(stopping());
    }
    await within(SECOND_MS);
  }

  /** Forgets the invocations whose repeats need no longer be recognised, a few at a time so that presses get between. */
  async sweep(): Promise<void> {
    const { store, clock } = this.#options;
    const forgetSome = async (tx: Database) => {
      const old = tx
        .selectFrom('invocations')
        .select('seq')
        .where('ended_at', '<', clock.now() - this.#keepMs);
      const deleted = tx.deleteFrom('invocations').where('seq', 'in', old.limit(SWEEP_BATCH));
      return Number((await deleted.executeTakeFirstOrThrow()).numDeletedRows);
    };
    while ((await store.write(forgetSome)) === SWEEP_BATCH && !this.#stopping);
  }

  get #keepMs(): number {
    return this.#options.settings.invocations.keepDays * DAY_MS;
  }

  async #findRepeat(tx: Database, { callerId, requestId }: Press, fingerprint: string) {
    const earlier = await findByRequest(tx, callerId, requestId);
    if (!earlier || earlier.fingerprint === fingerprint) return earlier;
    throw new AIPError('conflict', 'This id was used for another request.', { hint: 'Give each press a new id.' });
  }

  async #owe(tx: Database, { callerId, requestId, owed }: Press): Promise<void> {
    const expiresAt = this.#options.clock.now() + this.#keepMs;
    if (owed) await owe(tx, { callerId, streamId: requestId, kind: 'invocation', expiresAt });
  }

  async #admit(
    tx: Database,
    caller: Caller,
    { request, onLink, replyTo, lineage, mandate }: Press,
    { isScreened }: { isScreened: boolean },
  ): Promise<Admitted> {
    const { rateLimiter } = this.#options;
    if (this.#stopping) throw stopping();
    requireFresh(request);
    const admitted = extended(await admit(tx, caller, request, this.#options), { onLink, lineage });
    admitted.deliverTo ??= replyTo;
    if (!isScreened) rateLimiter.consume(caller, () => this.#runsOf(caller.id).length);
    return mandate ? restrictTo(mandate, admitted) : admitted;
  }

  /** A lane stays with one replica for as long as anything waits in it, which keeps its order. */
  async #placeOf(tx: Database, admitted: Admitted, stored: Promise<unknown>): Promise<string | undefined> {
    const [own, lane] = [this.#options.replica?.id, laneOf(admitted)];
    const ahead = lane ? await waitingIn(tx, lane) : [];
    const replica = ahead[0]?.replica ?? own;
    if (replica && replica !== own) tellReplicas(tx, { type: 'assigned', replica });
    else if (ahead.some(({ id }) => !this.#runs.has(id))) await this.#takeUp(tx, stored);
    return replica;
  }

  async #takeUp(tx: Database, stored: Promise<unknown>) {
    const { clock, questions, replica: { id: replica } = {} } = this.#options;
    const counts = { interrupted: 0, resumed: 0 };
    for (const { id, replica: former } of await claimable(tx, replica)) {
      const row = !this.#runs.has(id) && !this.#stopping && (await findById(tx, id));
      if (!row) continue;
      const isLeft = former !== replica;
      if (isLeft) await questions.withdrawOfRun(tx, id);
      // Nobody waits any more for a child that was left behind.
      if (row.begun || (isLeft && row.parent_id)) {
        counts.interrupted += await endAll(tx, (each) => each('id', '=', id), interrupted(), clock.now());
        continue;
      }
      const request: Admitted = JSON.parse(row.request ?? '{}');
      const place = { replica: replica ?? null, lane: (replica && laneOf(request)) ?? null };
      if (isLeft) {
        counts.resumed++;
        await tx.updateTable('invocations').set(place).where('id', '=', id).execute();
        tellReplicas(tx, { type: 'moved', invocation: id });
      }
      this.#enqueue({ row: { ...row, ...place }, request, stages: new Stages() }, stored);
    }
    return counts;
  }

  async #record(
    tx: Database,
    { callerId, requestId, listen }: Press,
    admitted: Admitted,
    { fingerprint, replica }: { fingerprint: string; replica?: string },
  ) {
    const { agents, clock } = this.#options;
    // A run that will start at once is marked as begun in this same commit, which saves it a trip to the disk.
    const startsNow = replica === this.#options.replica?.id && this.#lanes.isFree(laneOf(admitted));
    const row: InvocationRow = {
      id: orderedId('inv', clock.now()),
      caller_id: callerId,
      request_id: requestId,
      fingerprint,
      agent_id: admitted.agent,
      session_id: admitted.session ?? null,
      begun: startsNow && agents.find(admitted.agent)?.actsAtOnce ? 1 : 0,
      voiced: admitted.voiceResponse ? 1 : 0,
      transcript: listen ? admitted.prompt : null,
      accepted_at: clock.now(),
      ended_at: null,
      request: JSON.stringify(admitted),
      ending: null,
      stages: null,
      parent_id: admitted.lineage?.parent ?? null,
      replica: replica ?? null,
      lane: (replica && laneOf(admitted)) ?? null,
    };
    await insertInvocation(tx, row);
    if (admitted.mandate) await auditDelegation(tx, row, admitted.mandate);
    noteChange(tx, 'invocations');
    return row;
  }

  #enqueue(work: Work, stored: Promise<unknown>): Run {
    const { row, request, stages } = work;
    const run = new Run(work, this.#options);
    this.#runs.set(row.id, run);
    void run.over.then((ending) => {
      this.#runs.delete(row.id);
      if (ending) this.emit('ended', row, ending);
    });
    const isStored = stored.then(
      () => stages.enter('waiting'),
      () => run.abandon(stopping()),
    );
    this.#lanes.join(laneOf(request), async () => {
      await isStored;
      if (!this.#stopping || row.begun) await run.execute();
    });
    return run;
  }

  #streamOf(tx: Database, row: InvocationRow): Stream {
    const stream = row.ending
      ? streamOf(row)
      : (this.#runs.get(row.id)?.stream ?? this.#options.replica?.mirrors.of(tx, row));
    if (!stream) throw stopping();
    return stream;
  }

  #runsOf(callerId: string): Run[] {
    return [...this.#runs.values()].filter((run) => run.row.caller_id === callerId);
  }
}

/** Invocations of one agent in one session run in order. Delegations do not queue, or two agents could wait for each other. */
const laneOf = ({ session, agent, mandate }: Admitted) => (session && !mandate ? `${session} ${agent}` : undefined);
