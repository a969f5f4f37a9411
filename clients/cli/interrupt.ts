import { EXIT } from './exit.ts';

/**
 * Returns a signal that aborts at the first Ctrl-C or SIGTERM, so that the command can cancel what it started. A later
 * one exits at once.
 */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  process.on('SIGTERM', () => process.emit('SIGINT'));
  process.on('SIGINT', () => {
    firstAt ||= Date.now();
    // Ignore a repeat within 200 ms: npx forwards the Ctrl-C that the terminal has already delivered.
    if (Date.now() - firstAt > 200) process.exit(EXIT.cancelled);
    controller.abort();
  });
  return controller.signal;
}
