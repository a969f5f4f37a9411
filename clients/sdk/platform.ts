/** The credentials that a paired device stores. */
export interface Credentials {
  key: CryptoKeyPair;
  /** The id of the hub that the device paired with. The device answers no other hub's link challenge. */
  hub?: string;
  device?: string;
  token?: string;
}

/** Where a device keeps its credentials. */
export interface CredentialStorage {
  /** Whether the private key must be extractable for this storage to save it. */
  exportsKey: boolean;
  load(): Promise<Credentials | undefined>;
  save(credentials: Credentials): Promise<void>;
}

/** Keeps credentials only while the program runs. */
export function memoryStorage(): CredentialStorage {
  let stored: Credentials | undefined;
  return {
    exportsKey: false,
    load: async () => stored,
    async save(credentials) {
      stored = credentials;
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
