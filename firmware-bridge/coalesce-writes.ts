import type { Writable } from 'node:stream';

/**
 * Corks a socket for two turns of the event loop. The frames of a quick reply then leave in one TCP segment, which
 * saves the hub its costliest system call and the device's radio a wake-up.
 */
export function coalesceWrites(socket: Writable): void {
  if (socket.writableCorked > 0) return;
  socket.cork();
  setImmediate(() => setImmediate(() => socket.uncork()));
}
