import { SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Pipe, PipeListener } from '../../../protocol/pipe.ts';
import type { Topic } from '../../../protocol/topics.ts';
import { revoked } from '../../core/access/callers.ts';
import { Link, type LinkParts } from './link.ts';
import { closedFrame } from './requests.ts';

/** Links by something they share. */
class Groups {
  readonly #members = new Map<string, Set<Link>>();
  readonly #groupOf = new Map<Link, string>();

  of(key: string): Link[] {
    return [...(this.#members.get(key) ?? [])];
  }

  sizeOf(key: string): number {
    return this.#members.get(key)?.size ?? 0;
  }

  /** Moves a link to a group, or out of all. */
  place(link: Link, key?: string): void {
    const former = this.#groupOf.get(link) ?? '';
    this.#members.get(former)?.delete(link);
    if (this.#members.get(former)?.size === 0) this.#members.delete(former);
    this.#groupOf.delete(link);
    if (key === undefined) return;
    this.#groupOf.set(link, key);
    this.#members.set(key, (this.#members.get(key) ?? new Set<Link>()).add(link));
  }
}

/** Every open link. It carries the owner's decisions to the links they concern. */
export class Links {
  readonly #parts: LinkParts;
  readonly #all = new Set<Link>();
  readonly #watching = new Set<Link>();
  readonly #strangersByAddress = new Groups();
  readonly #applicantsByKey = new Groups();
  readonly #byCaller = new Groups();
  #fleet = 0;

  constructor(parts: LinkParts) {
    this.#parts = parts;
    parts.pairing.on('decided', (thumbprint, approved) => {
      for (const link of this.#applicantsByKey.of(thumbprint)) link.decided(approved);
    });
    parts.callers.on('changed', (caller) => {
      for (const link of this.#byCaller.of(caller.id)) link.changed(caller);
    });
    parts.deliveries.on('owed', (callerId) => this.wake(callerId));
    parts.questions.on('closed', (question) => {
      for (const link of question.devices.flatMap((id) => this.#byCaller.of(id)))
        link.outbox?.closeQuestion(closedFrame(question));
    });
    parts.store.on('changed', (topic) => this.notice(topic));
    const recount = () => this.countFleet().catch(() => {});
    parts.callers.on('admitted', recount).on('changed', recount);
    parts.callers.on('revoked', (callerId) => {
      for (const link of this.#byCaller.of(callerId)) link.close(revoked());
    });
  }

  /** @param vouchedFor The caller that the edge has already recognised. Its link is ready after its `hello`. */
  open(pipe: Pipe, vouchedFor?: string): PipeListener {
    const { callers, taskQueues, settings } = this.#parts;
    let callerId: string | undefined;
    const link: Link = new Link(pipe, this.#parts, {
      applying: (thumbprint) => {
        this.dismissApplicants(thumbprint, link);
        this.#applicantsByKey.place(link, thumbprint);
      },
      identified: (id) => {
        callerId = id;
        this.#place(link, id);
        callers.noteSeen(id, true);
      },
      watching: () => this.#watching.add(link),
      closed: () => {
        this.#watching.delete(link);
        this.#all.delete(link);
        this.#place(link, undefined);
        if (!callerId) return;
        callers.noteSeen(callerId, this.isOnline(callerId));
        taskQueues.extension?.hungUp(callerId, link);
      },
    });

    // After a power cut, every device may come at once through one router or balancer, each with a dead link behind it.
    const room = Math.max(settings.limits.strangers, 2 * this.#fleet);
    const isCrowded = settings.limits.rate && this.#strangersByAddress.sizeOf(pipe.address) >= room;
    this.#all.add(link);
    this.#strangersByAddress.place(link, pipe.address);
    link.begin(vouchedFor);
    if (isCrowded) {
      const message = 'Too many links from this address are not signed in.';
      link.close(new AIPError('rate_limited', message, { retryAfterMs: 5 * SECOND_MS }));
    }
    return link;
  }

  get size(): number {
    return this.#all.size;
  }

  isOnline(callerId: string): boolean {
    return this.#byCaller.sizeOf(callerId) > 0;
  }

  async countFleet(): Promise<void> {
    this.#fleet = await this.#parts.callers.countDevices();
  }

  /** A caller may be owed something new. */
  wake(callerId: string): void {
    for (const link of this.#byCaller.of(callerId)) link.outbox?.wake();
  }

  notice(topic: Topic): void {
    for (const link of this.#watching) link.notice(topic);
  }

  /** Each new token retires the last, so only one link may be given one: the newest, as the others may be dead. */
  dismissApplicants(thumbprint: string, newest?: Link): void {
    for (const link of this.#applicantsByKey.of(thumbprint)) {
      if (link !== newest) link.close(new AIPError('conflict', 'This key is now pairing on another link.'));
    }
  }

  closeAll(): void {
    for (const link of this.#all) link.close();
  }

  #place(link: Link, callerId: string | undefined): void {
    this.#strangersByAddress.place(link);
    this.#applicantsByKey.place(link);
    this.#byCaller.place(link, callerId);
  }
}
