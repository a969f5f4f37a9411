import type { Hono } from 'hono';
import type { LoginClients } from '../../firmware-bridge/mqtt/broker.ts';
import type { Finding, NetworkRecord } from '../../protocol/records/network.ts';
import type { Hooks } from '../base/telemetry/hooks.ts';
import type { RecipientSource } from '../core/deliveries/recipients.ts';
import type { Component } from '../core/lifecycle/component.ts';
import type { Embedder } from '../core/memory/search/embedder.ts';
import type { HttpEnv } from './http/context.ts';
import type { LinkExtension } from './links/extension.ts';
import type { SocketHandler } from './links/websocket.ts';
import type { Operation } from './operations/operation.ts';

/**
 * An optional part of the hub: without it, the hub still answers presses. A feature has a `Component`'s life cycle, and
 * extends the hub through the fields below. `hub/app/features.ts` lists all features.
 *
 * Every feature is installed whether or not it is configured, so that the routes are the same on every hub. A feature's
 * entry module must therefore be light, and import anything heavy on first use.
 */
export interface Feature extends Component {
  /** Served over HTTP, links and MCP. */
  operations?: Operation[];
  /** HTTP routes other than operations. */
  routes?: Hono<HttpEnv>;
  /** WebSocket endpoints, by path. */
  sockets?: Record<string, SocketHandler>;
  /** Handles the MQTT clients that log in with a user name. */
  mqtt?: LoginClients;
  link?: LinkExtension;
  recipients?: RecipientSource;
  /** Receives the hub's logs, metrics or spans, as the hooks of `createHub` do. */
  hooks?: Hooks;
  /** Returns the embedder for semantic search, if one is available at the moment. */
  embedder?(): Embedder | undefined;
  /** Returns extra fields for the result of the `network` operation. */
  describeNetwork?(): Partial<NetworkRecord>;
  /** Returns extra findings for `aip doctor`. */
  checkup?(): Promise<Finding[]>;
}
