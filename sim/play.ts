// Runs one simulated device, driven from a terminal or a script.
import { rmSync } from 'node:fs';
import { createInterface, type Interface } from 'node:readline';
import { reportFailure } from '../clients/cli/exit.ts';
import { show } from '../clients/cli/output.ts';
import { type DeviceFlags, showCode } from '../clients/cli/pair.ts';
import { deviceFile, type Target, targetOf } from '../clients/cli/target.ts';
import { fileStorage } from '../clients/sdk/file-storage.ts';
import { AIPError } from '../protocol/errors.ts';
import { type DeviceOptions, MODELS, type Outcome, SimulatedDevice } from './device.ts';
import { FaultInjector } from './faults.ts';
import { addressesOf, type SimFlags } from './flags.ts';

export interface PlayFlags extends SimFlags, DeviceFlags {
  answer?: string;
  listen?: boolean;
  once?: boolean;
  stay?: boolean;
}

/** Prints the device's events, and tracks its open questions. */
class Display {
  readonly questions = new Map<string, string[]>();
  readonly #flags: PlayFlags;
  #lastLine = '';

  constructor(flags: PlayFlags) {
    this.#flags = flags;
  }

  outcome(event: string, outcome: Outcome): void {
    const label = outcome.kind && outcome.kind !== 'reply' ? `(${outcome.kind}) ` : '';
    show(this.#flags, { event, ...outcome }, ({ text, error }) => `< ${label}${error?.message ?? text}`);
  }

  /**
   * Returns the device's callbacks. Repeated lines are suppressed, because a device under faults signs in many times.
   */
  events(target: Target): Pick<DeviceOptions, 'onCode' | 'onReady' | 'onStream' | 'onClosed'> {
    const flags = this.#flags;
    const once = (line: string, print: () => void) => {
      if (line !== this.#lastLine) print();
      this.#lastLine = line;
    };
    return {
      onCode: (userCode) => once(userCode, () => showCode(flags, userCode, target)),
      onReady: ({ type, ...ready }) =>
        once(type, () => show(flags, { event: type, ...ready }, () => `Connected as ${ready.device}.`)),
      onStream: (outcome) => this.outcome('stream', outcome),
      onClosed: ({ type, ...closed }) => {
        if (this.questions.delete(closed.id))
          show(flags, { event: type, ...closed }, ({ status, option }) => `  ${status}${option ? `: ${option}` : ''}`);
      },
    };
  }
}

export async function playDevice(modelName: keyof typeof MODELS, prompt: string, flags: PlayFlags): Promise<void> {
  const { name, invite, session, agent, seed, faults = [] } = flags;
  const model = MODELS[modelName];
  const target = targetOf(flags);
  const file = deviceFile(target, `sim-${name}`);
  if (flags.reset) rmSync(file, { force: true });

  const display = new Display(flags);
  const device: SimulatedDevice = new SimulatedDevice({
    ...model,
    ...display.events(target),
    name,
    invite,
    url: addressesOf(target, flags)[model.pipe],
    flash: fileStorage(file),
    injector: new FaultInjector({ seed, faults }),
    onQuestion(question) {
      if (!display.questions.has(question.id))
        show(flags, { event: 'question', ...question }, ({ text, options }) => `? ${text} [${options.join('/')}]`);
      display.questions.set(question.id, question.options);
      if (flags.answer) device.answer(question.id, flags.answer);
    },
  });

  async function press(words: string): Promise<void> {
    if (!flags.json) show(flags, words, () => `> ${words}`);
    const outcome = await device.press({ prompt: words, session, agent });
    if (outcome.error) throw AIPError.from(outcome.error);
    display.outcome('reply', outcome);
  }
  const pressOrReport = (words: string) => press(words).catch((error: unknown) => reportFailure(error, flags));

  function handleLine(line: string): void {
    const [asked] = display.questions;
    if (!asked) void pressOrReport(line || prompt);
    else if (asked[1].includes(line)) device.answer(asked[0], line);
    else console.error(`Answer with one of: ${asked[1].join(', ')}`);
  }

  let lines: Interface | undefined;
  device.start({ waitForHub: false });
  try {
    // Press only after the owner has approved the device, or the press would be stale by then.
    await device.ready();
    if (!flags.stay && !flags.listen && (flags.once || !process.stdin.isTTY)) return await press(prompt);
    lines = createInterface({ input: process.stdin }).on('line', (line) => handleLine(line.trim()));
    if (!flags.listen) await pressOrReport(prompt);
    console.error('Enter presses the button, or type something else to ask. Ctrl-C leaves.');
    await device.running;
  } catch (error) {
    const isAuthFailure = error instanceof AIPError && ['revoked', 'unauthorized'].includes(error.code);
    throw isAuthFailure ? AIPError.from({ ...error.toJSON(), hint: 'Add --reset to pair it afresh.' }) : error;
  } finally {
    lines?.close();
    await device.stop();
  }
}
