import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let a proxy serve Daybook under a path of its own.
  base: './',
  logLevel: 'warn',
  resolve: { alias: { '@daybook/client': fileURLToPath(new URL('../../libs/client', import.meta.url)) } },
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});
