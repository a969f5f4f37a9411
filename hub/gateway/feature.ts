import type { Hono } from 'hono';
import type { LoginClients } from '../../firmware-bridge/mqtt/broker.ts';
import type { Finding, NetworkRecord } from '../../protocol/records/network.ts';
import type { Hooks } from '../base/telemetry/hooks.ts';
import type { RecipientSource } from '../core/deliveries/recipients.ts';
import type { Component } from '../core/lifecycle/component.ts';
import type { Embedder } from '../core/memory/search/embedder.ts';
import type { HttpEnv } from './http/exchange.ts';
import type { LinkExtension } from './links/extension.ts';
import type { SocketHandler } from './links/websocket.ts';
import type { Operation } from './operations/operation.ts';

/**
 * Something that could be deleted, leaving a hub that still answers presses. It has a `Component`'s life cycle, and adds
 * to the hub through the fields below. `hub/app/features.ts` lists them all.
 *
 * Every feature is installed whether or not it is configured, so that the routes are the same on every hub. Its own module
 * must therefore be light, and import anything heavy on first use.
 */
export interface Feature extends Component {
  /** Served over HTTP, links and MCP. */
  operations?: Operation[];
  /** HTTP routes that are no operations. */
  routes?: Hono<HttpEnv>;
  /** WebSocket endpoints, by path. */
  sockets?: Record<string, SocketHandler>;
  /** Takes the MQTT clients that log in with a user name. */
  mqtt?: LoginClients;
  link?: LinkExtension;
  recipients?: RecipientSource;
  /** Gets the hub's logs, figures or spans, as the hooks of `createHub` do. */
  hooks?: Hooks;
  /** The embedder for search by meaning, if there is one now. */
  embedder?(): Embedder | undefined;
  /** Adds to the answer of the `network` operation. */
  describeNetwork?(): Partial<NetworkRecord>;
  /** Adds to what `aip doctor` finds. */
  checkup?(): Promise<Finding[]>;
}
