import type { Clock } from '../../protocol/clock.ts';
import { AIPError } from '../../protocol/errors.ts';
import { generateProofKey, LINK_METHOD, type ProofSubject, signProof } from '../../protocol/proof.ts';
import type { CredentialStorage, Credentials } from './platform.ts';

/** Who this client is to the hub: the holder of an API key, or a device with a key of its own. */
export class Identity {
  readonly apiKey?: string;
  readonly #storage: CredentialStorage;
  readonly #clock: Clock;
  #credentials?: Credentials;

  constructor({ apiKey, storage, clock }: { apiKey?: string; storage: CredentialStorage; clock: Clock }) {
    this.apiKey = apiKey?.trim() || undefined;
    if (this.apiKey && !/^[\x21-\x7e]+$/.test(this.apiKey)) {
      throw new AIPError('unauthorized', 'The API key holds characters that no key has.');
    }
    this.#storage = storage;
    this.#clock = clock;
  }

  async isPaired(): Promise<boolean> {
    // Reload the storage until it has a token, because another program or tab may pair in the meantime.
    if (!this.#credentials?.token) this.#credentials = await this.#storage.load();
    return this.#credentials?.token !== undefined;
  }

  async token(): Promise<string> {
    const token = (await this.isPaired()) && this.#credentials?.token;
    if (token) return token;
    throw new AIPError('unauthorized', 'This client has no API key and is not paired.', {
      hint: 'Pair it first (`hub.pair()`, or `aip pair`), or give it a key.',
    });
  }

  async prove(subject: ProofSubject & { nonce?: string }): Promise<string> {
    const { key } = await this.#loadOrCreate();
    return signProof(key, { ...subject, nowMs: this.#clock.now() });
  }

  /** Signs a proof for a link's challenge. Throws if the challenge is not from the hub that this device paired with. */
  async proveToLink({ hub, nonce }: { hub: string; nonce: string }, token?: string): Promise<string> {
    const known = (await this.#loadOrCreate()).hub ?? hub;
    if (known === hub) return this.prove({ method: LINK_METHOD, url: hub, nonce, token });
    throw new AIPError('forbidden', 'This is not the hub that the device paired with.', {
      hint: 'If the hub was set up afresh, pair again with a new key: `aip pair --reset`, or `reset: true`.',
    });
  }

  async savePairing(paired: Omit<Credentials, 'key'>): Promise<void> {
    await this.#save({ ...(await this.#loadOrCreate()), ...paired });
  }

  /**
   * Replaces the credentials with a new key. The key is stored before use, so that a crash while pairing loses nothing.
   */
  async reset(): Promise<Credentials> {
    return this.#save({ key: await generateProofKey({ extractable: this.#storage.exportsKey }) });
  }

  async #loadOrCreate(): Promise<Credentials> {
    this.#credentials ??= await this.#storage.load();
    return this.#credentials ?? this.reset();
  }

  async #save(credentials: Credentials): Promise<Credentials> {
    await this.#storage.save(credentials);
    this.#credentials = credentials;
    return credentials;
  }
}
