import type { Socket } from 'node:net';
import { WebSocket } from 'ws';
import { credentialFile, fileStorage } from './file-storage.ts';
import type { Platform } from './platform.ts';

export const nodePlatform: Platform = {
  storageFor: (endpoint) => fileStorage(credentialFile('sdk', endpoint)),
  connect(url, events) {
    const socket = new WebSocket(url, { perMessageDeflate: false });
    let tcp: Socket | undefined;
    socket.on('upgrade', (response) => {
      tcp = response.socket;
    });
    socket.on('open', events.open).on('close', events.close);
    socket.on('message', (data) => events.message(String(data)));
    // Every error is followed by `close`.
    socket.on('error', () => {});
    return {
      send: (text) => socket.send(text),
      close() {
        socket.close();
        tcp?.destroySoon();
      },
      hold: (held) => void (held ? tcp?.ref() : tcp?.unref()),
    };
  },
};
