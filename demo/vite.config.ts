// Serves and builds the demo's two pages against the built library.

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

export default defineConfig({
  base: './',
  resolve: {
    alias: { 'keyheap/path': pathOf('../build/path/index.js'), 'keyheap/tiles': pathOf('../build/tiles/index.js') },
  },
  build: {
    outDir: '../build/demo',
    emptyOutDir: true,
    rolldownOptions: { input: [pathOf('index.html'), pathOf('colony.html')] },
  },
  // Cross-origin isolation gives the benchmark a precise clock.
  server: { headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' } },
});
