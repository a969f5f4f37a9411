import { SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Pipe, PipeListener } from '../../../protocol/pipe.ts';
import type { EventBus } from '../../base/store/event-bus.ts';
import { TOPIC_CHANGED, VIEW_CHANGED } from '../../base/store/events.ts';
import { revoked } from '../../core/access/callers.ts';
import {
  CALLER_GRANTED,
  CALLER_REVOKED,
  PAIRING_APPROVED,
  PAIRING_DENIED,
  PAIRING_REQUESTED,
} from '../../core/access/events.ts';
import { STREAM_OWED } from '../../core/deliveries/deliveries.ts';
import { QUESTION_CLOSED } from '../../core/deliveries/question-records.ts';
import type { Component } from '../../core/lifecycle/component.ts';
import type { LinkExtension } from './extension.ts';
import { Link, type LinkOptions } from './link.ts';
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
export class Links implements Component {
  readonly #options: LinkOptions;
  readonly #all = new Set<Link>();
  readonly #watching = new Set<Link>();
  readonly #strangersByAddress = new Groups();
  readonly #applicantsByKey = new Groups();
  readonly #byCaller = new Groups();
  readonly #extensions: LinkExtension[] = [];
  #fleet = 0;

  constructor(options: LinkOptions) {
    this.#options = options;
    this.#subscribeTo(options.store.events);
  }

  addExtension(extension: LinkExtension): void {
    this.#extensions.push(extension);
  }

  /** After a gap in the events a link may have missed a revocation or a stream. Making it reconnect repairs both. */
  async load(): Promise<void> {
    this.closeAll();
    await this.#countFleet();
  }

  /** @param vouchedFor The caller that the edge has already recognised. Its link is ready after its `hello`. */
  open(pipe: Pipe, vouchedFor?: string): PipeListener {
    const { callers, settings } = this.#options;
    let callerId: string | undefined;
    const link: Link = new Link(pipe, this.#options, {
      applying: (thumbprint) => {
        this.#dismissApplicants(thumbprint, (other) => other !== link);
        this.#applicantsByKey.place(link, thumbprint);
      },
      identified: (id) => {
        callerId = id;
        this.#place(link, id);
        callers.noteSeen(id, true);
      },
      signedIn: (signedIn) => this.#extensions.map((extension) => extension(signedIn)),
      watching: () => this.#watching.add(link),
      closed: () => {
        this.#watching.delete(link);
        this.#all.delete(link);
        this.#place(link, undefined);
        if (callerId) callers.noteSeen(callerId, this.isOnline(callerId));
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

  closeAll(): void {
    for (const link of this.#all) link.close();
  }

  #subscribeTo(events: EventBus): void {
    // The link that made the request is still waiting for its commit, and so is spared.
    events.subscribe(PAIRING_REQUESTED, ({ thumbprint }) =>
      this.#dismissApplicants(thumbprint, (link) => !link.isApplying),
    );
    events.subscribe(PAIRING_APPROVED, ({ thumbprint }) => {
      for (const link of this.#applicantsByKey.of(thumbprint)) link.decided(true);
    });
    events.subscribe(PAIRING_DENIED, ({ thumbprint }) => {
      for (const link of this.#applicantsByKey.of(thumbprint)) link.decided(false);
    });
    events.subscribe(CALLER_GRANTED, ({ caller, record }) => {
      for (const link of this.#byCaller.of(caller)) link.changed(record);
      return this.#countFleet();
    });
    events.subscribe(CALLER_REVOKED, ({ caller }) => {
      for (const link of this.#byCaller.of(caller)) link.close(revoked());
    });
    events.subscribe(STREAM_OWED, ({ caller }) => {
      for (const link of this.#byCaller.of(caller)) link.outbox?.wake();
    });
    events.subscribe(QUESTION_CLOSED, ({ record }) => {
      for (const link of record.devices.flatMap((id) => this.#byCaller.of(id)))
        link.outbox?.closeQuestion(closedFrame(record));
    });
    for (const type of [TOPIC_CHANGED, VIEW_CHANGED]) {
      events.subscribe(type, ({ topic }) => {
        for (const link of this.#watching) link.notice(topic);
      });
    }
  }

  async #countFleet(): Promise<void> {
    this.#fleet = await this.#options.callers.countDevices();
  }

  /** Each new token retires the last, so only one link may be given one: the newest, as the others may be dead. */
  #dismissApplicants(thumbprint: string, isOlder: (link: Link) => boolean): void {
    for (const link of this.#applicantsByKey.of(thumbprint).filter(isOlder))
      link.close(new AIPError('conflict', 'This key is now pairing on another link.'));
  }

  #place(link: Link, callerId: string | undefined): void {
    this.#strangersByAddress.place(link);
    this.#applicantsByKey.place(link);
    this.#byCaller.place(link, callerId);
  }
}
