import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  build: {
    outDir: here('../../dist/web'),
    emptyOutDir: true,
    // The content security policy allows nothing inline.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    rolldownOptions: {
      input: { app: here('app/index.html'), admin: here('admin/index.html'), worker: here('app/service-worker.ts') },
      // A service worker is known by its address, and rules the folder that it is in.
      output: {
        entryFileNames: ({ name }) => (name === 'worker' ? 'app/service-worker.js' : 'assets/[name]-[hash].js'),
      },
    },
  },
});
