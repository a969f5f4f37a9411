import { EXIT } from './exit.ts';

/** Aborts at the first Ctrl-C or SIGTERM, so that the command can take back what it started. Another one, later, exits at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  process.on('SIGTERM', () => process.emit('SIGINT'));
  process.on('SIGINT', () => {
    firstAt ||= Date.now();
    // npx passes on the Ctrl-C that the terminal has already delivered.
    if (Date.now() - firstAt > 200) process.exit(EXIT.cancelled);
    controller.abort();
  });
  return controller.signal;
}
