import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { audioFileWriter } from '../../clients/audio/files.ts';
import { EXIT } from '../../clients/cli/exit.ts';
import { interruptSignal } from '../../clients/cli/interrupt.ts';
import { show } from '../../clients/cli/output.ts';
import { showCode } from '../../clients/cli/pair.ts';
import { deviceFile, type Flags, targetOf } from '../../clients/cli/target.ts';
import { readTextFile } from '../../hub/base/settings/text-file.ts';
import { resample } from '../../hub/features/voice/audio/resampler.ts';
import { joinSamples } from '../../protocol/audio/pcm.ts';
import { pause, systemClock } from '../../protocol/clock.ts';
import { AIPError } from '../../protocol/errors.ts';
import { speechFor } from '../kiosk.ts';
import { type Board, boot } from './boot.ts';
import { type Mode, PLAYBACK_RATE, SimulatedXiaozhi } from './speaker.ts';

const POLL_MS = 50;
/** The command exits once nothing has happened for this long after a reply. */
const QUIET_MS = 1500;
const REPLY_TIMEOUT_MS = 30_000;

export type XiaozhiFlags = Flags<{
  mode: Mode;
  frames?: '1' | '2' | '3';
  audio?: string;
  out?: string;
  listen?: boolean;
  reset?: boolean;
}>;

export async function playXiaozhi(words: string, flags: XiaozhiFlags): Promise<void> {
  const { mode, frames, listen } = flags;
  const [target, clock, signal] = [targetOf(flags), systemClock, interruptSignal()];
  const write = flags.out === undefined ? undefined : audioFileWriter(flags.out);
  const speech = resample(await speechFor(words, flags, signal), 16_000);
  const board = loadBoard(deviceFile(target, 'sim-xiaozhi'), flags);
  const onCode = (code: string) => showCode(flags, code, target);
  const settings = await boot(`${target.endpoint.origin}/xiaozhi/ota/`, board, { clock, signal, onCode });
  if (frames) settings.version = ({ 1: 1, 2: 2, 3: 3 } as const)[frames];

  const speaker = new SimulatedXiaozhi({ board, settings, clock, mode });
  const roles = new Set<string>();
  speaker.on('shown', (role, text) => {
    roles.add(role);
    show(flags, { event: role, text }, () => `${{ user: '>', alert: '!' }[role] ?? '<'} ${text}`);
  });
  speaker.on('tool', (name, input) =>
    show(flags, { event: 'tool', name, input }, () => `  ${name} ${JSON.stringify(input)}`),
  );
  speaker.say(speech);
  await speaker.wake();
  for (let quietMs = 0; speaker.isConnected && !signal.aborted; await pause(clock, POLL_MS)) {
    if (mode === 'manual' && speaker.hasSaidAll) speaker.release();
    quietMs = speaker.state === 'speaking' || !speaker.hasSaidAll ? 0 : quietMs + POLL_MS;
    if (quietMs > (roles.has('assistant') || roles.has('alert') ? QUIET_MS : REPLY_TIMEOUT_MS)) break;
  }
  speaker.disconnect();
  if (speaker.played.length > 0) write?.({ rate: PLAYBACK_RATE, samples: joinSamples(speaker.played) });
  if (speaker.faults.length > 0)
    throw new AIPError('internal', `The hub sent ${[...new Set(speaker.faults)].join(', and ')}.`);
  if (!listen && !roles.has('user')) process.exitCode = EXIT.failed;
}

function loadBoard(file: string, { reset }: XiaozhiFlags): Board {
  if (reset || !existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, `"${randomUUID()}"\n`, { mode: 0o600 });
  }
  const clientId = readTextFile(file).replace(/[\s"]/g, '');
  const rest = createHash('sha256').update(clientId).digest('hex').slice(0, 10);
  return { clientId, mac: `02${rest.replace(/../g, ':$&')}` };
}
