import type { Kiosk } from './kiosk.ts';

const [ESCAPE, CTRL_C] = ['\x1b', '\x03'];
/**
 * A terminal does not report key releases. A held key repeats instead, so presses closer together than this count as
 * one.
 */
const REPEAT_MS = 700;

/** Controls the kiosk with keys from standard input, a terminal or a pipe, until the signal aborts. */
export function watchKeys(kiosk: Kiosk, signal: AbortSignal): void {
  const { stdin } = process;
  let lastTapAt = -Infinity;
  function handleKey(key: string): void {
    if (key === CTRL_C) process.emit('SIGINT');
    else if (key === ESCAPE) kiosk.cancel();
    else if (/^[yn1-4]$/.test(key)) kiosk.choose({ y: 'yes', n: 'no' }[key] ?? key);
    else if (/^[ \r\n]$/.test(key)) {
      if (!stdin.isTTY || performance.now() - lastTapAt > REPEAT_MS) kiosk.tap();
      lastTapAt = performance.now();
    }
  }

  if (stdin.isTTY) stdin.setRawMode(true);
  // An arrow or a function key arrives as several characters at once, and means nothing here.
  stdin.setEncoding('utf8').on('data', (text: string) => handleKey(text.replace(/(?<=.)\n$/s, '')));
  signal.addEventListener('abort', () => stdin.destroy());
}
