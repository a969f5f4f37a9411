import type { CredentialStorage, Platform } from './platform.ts';

const DATABASE = 'aip';
const TABLE = 'credentials';

/** Keeps credentials in IndexedDB, where not even the page's own scripts can read the private key. */
export function browserStorage(name: string): CredentialStorage {
  return {
    exportsKey: false,
    load: () => transact('readonly', (table) => table.get(name)),
    async save(credentials) {
      await transact('readwrite', (table) => table.put(credentials, name));
    },
  };
}

function transact<Result>(
  mode: IDBTransactionMode,
  act: (table: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore(TABLE);
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(TABLE, mode);
      const request = act(transaction.objectStore(TABLE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

export const browserPlatform: Platform = {
  storageFor: (endpoint) => browserStorage(endpoint.origin),
  connect(url, events) {
    const socket = new WebSocket(url);
    socket.onopen = events.open;
    socket.onmessage = ({ data }) => events.message(String(data));
    socket.onclose = events.close;
    return { send: (text) => socket.send(text), close: () => socket.close(), hold() {} };
  },
};
