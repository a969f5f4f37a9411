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
      // The service worker needs a fixed URL in /app/: browsers identify it by its URL, and its scope is its folder.
      output: {
        entryFileNames: ({ name }) => (name === 'worker' ? 'app/service-worker.js' : 'assets/[name]-[hash].js'),
      },
    },
  },
});
