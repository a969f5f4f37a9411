import type { CredentialStorage } from '../clients/sdk/platform.ts';
import { AIPError } from '../protocol/errors.ts';
import type { DeviceFrame, HubFrame } from '../protocol/frames.ts';
import { generateProofKey, LINK_METHOD, signProof } from '../protocol/proof.ts';
import type { DeviceKind } from '../protocol/records/access.ts';
import type { Radio } from './radio.ts';

export interface SignInOptions {
  name: string;
  kind: DeviceKind;
  hello: Omit<DeviceFrame<'hello'>, 'type' | 'v'>;
  flash: CredentialStorage;
  invite?: string;
  onCode?(userCode: string): void;
}

/** The handshake as firmware does it: pair if flash holds no token, and otherwise present the token. */
export async function signIn(radio: Radio, options: SignInOptions, nowMs: number): Promise<HubFrame<'ready'>> {
  const { name, kind, hello, flash, invite, onCode } = options;
  const credentials = (await flash.load()) ?? { key: await generateProofKey({ extractable: flash.exportsKey }) };
  const { key, token } = credentials;
  if (!token) await flash.save(credentials);

  let hub = credentials.hub;
  radio.send({ type: 'hello', v: 1, ...hello }, { reliably: true });
  for (;;) {
    const frame = await radio.next();
    if (frame.type === 'ready') return frame;
    if (frame.type === 'error') throw AIPError.from(frame);
    if (frame.type === 'pairing') onCode?.(frame.userCode);
    if (frame.type === 'paired') await flash.save({ key, hub, device: frame.device, token: frame.token });
    if (frame.type !== 'challenge') continue;

    hub ??= frame.hub;
    if (hub !== frame.hub) throw new AIPError('forbidden', 'This is not the hub that the device paired with.');
    const proof = await signProof(key, { method: LINK_METHOD, url: hub, nonce: frame.nonce, token, nowMs });
    radio.send(token ? { type: 'auth', token, proof } : { type: 'pair', name, kind, proof, invite }, {
      reliably: true,
    });
  }
}
