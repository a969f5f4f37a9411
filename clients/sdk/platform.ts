/** What a paired device keeps. */
export interface Credentials {
  key: CryptoKeyPair;
  /** The id of the hub it paired with. It signs for no other. */
  hub?: string;
  device?: string;
  token?: string;
}

/** Where a device keeps its credentials. */
export interface CredentialStorage {
  /** Whether the storage has to read the private key's bytes to keep it. */
  exportsKey: boolean;
  load(): Promise<Credentials | undefined>;
  save(credentials: Credentials): Promise<void>;
}

/** Keeps credentials only while the program runs. */
export function memoryStorage(): CredentialStorage {
  let kept: Credentials | undefined;
  return {
    exportsKey: false,
    load: async () => kept,
    async save(credentials) {
      kept = credentials;
    },
  };
}

export interface Socket {
  send(text: string): void;
  close(): void;
  /** Whether the open socket should keep the program from exiting. */
  hold(held: boolean): void;
}

export interface SocketEvents {
  open(): void;
  message(text: string): void;
  close(): void;
}

/** What differs between Node and a browser. */
export interface Platform {
  connect(url: string, events: SocketEvents): Socket;
  storageFor(endpoint: URL): CredentialStorage;
}
