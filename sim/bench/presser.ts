import { memoryStorage } from '../../clients/sdk/platform.ts';
import { randomText } from '../../protocol/random.ts';
import { Luck } from '../faults.ts';
import { Radio } from '../radio.ts';
import { signIn } from '../sign-in.ts';

const PROMPT = 'What is on my to-do list today?';

/** A button on a perfect network. With no invite it skips the handshake, as the relay has none. */
export async function connectButton(url: string, invite?: string): Promise<Radio> {
  const radio = new Radio({ url, encoding: 'cbor', luck: new Luck({ seed: 0, faults: [] }) });
  await radio.connect();
  if (invite)
    await signIn(radio, { name: 'Bench', kind: 'button', hello: {}, flash: memoryStorage(), invite }, Date.now());
  return radio;
}

/** Presses `count` times, one after another, and gives the milliseconds from each press to its whole reply. */
export async function pressRepeatedly(button: Radio, count: number): Promise<number[]> {
  const latencies: number[] = [];
  while (latencies.length < count) {
    const id = randomText(12);
    const pressedAt = performance.now();
    button.send({ type: 'invoke', id, prompt: PROMPT });
    let frame = await button.next();
    while (frame.type !== 'complete' && frame.type !== 'error') frame = await button.next();
    latencies.push(performance.now() - pressedAt);
    if (frame.type === 'error' || frame.output !== PROMPT)
      throw new Error(`A press went wrong: ${JSON.stringify(frame)}`);
    button.send({ type: 'ack', id });
  }
  return latencies;
}
