import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import { AIPError } from '../../protocol/errors.ts';
import { trackLastLine } from '../stderr-tail.ts';

/** A switch's contacts bounce for a few milliseconds. Only a level that lasts this long counts. */
const DEBOUNCE_MS = 25;
/** What `%e` prints for a rising edge, in both versions of libgpiod. They differ on the falling one. */
const RISING = '1';

/**
 * Validates a pin, such as "17" or "gpiochip4:17", and returns the arguments that select it in the installed gpiomon.
 */
export function gpiomonArguments(pin: string): string[] {
  const [, chip = 'gpiochip0', line] = /^(?:(\w+):)?(\d{1,4})$/.exec(pin) ?? [];
  if (!line) throw new AIPError('bad_request', '--gpio must be a line such as 17, or gpiochip4:17.');
  const { error, stdout: version } = spawnSync('gpiomon', ['--version'], { encoding: 'utf8' });
  if (error) throw new AIPError('bad_request', '--gpio needs gpiomon.', { hint: 'Install it: apt install gpiod' });
  return /\bv1\./.test(version) ? ['--line-buffered', chip, line] : ['--chip', chip, line];
}

/** Watches a button wired between a pin and ground. Rejects if gpiomon cannot open the pin, or exits. */
export async function watchButton(
  pinArguments: string[],
  button: { press(): void; release(): void },
  signal: AbortSignal,
): Promise<void> {
  const monitor = spawn('gpiomon', ['--bias=pull-up', '--format=%e', ...pinArguments], {
    signal,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const lastStderrLine = trackLastLine(monitor.stderr);
  let debounce: NodeJS.Timeout | undefined;
  let wasDown = false;
  createInterface({ input: monitor.stdout }).on('line', (edge) => {
    clearTimeout(debounce);
    debounce = setTimeout(() => {
      const isDown = edge.trim() !== RISING;
      if (isDown && !wasDown) button.press();
      if (!isDown && wasDown) button.release();
      wasDown = isDown;
    }, DEBOUNCE_MS);
  });

  await new Promise((resolve) => monitor.on('error', resolve).on('close', resolve));
  if (signal.aborted) return;
  throw new AIPError('unavailable', `The button cannot be watched: ${lastStderrLine()}`, {
    hint: 'Is this user in the group gpio?',
  });
}
