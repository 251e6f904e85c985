import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let a proxy serve Daybook under a path of its own.
  base: './',
  logLevel: 'warn',
  resolve: { alias: { '@daybook/client': `${import.meta.dirname}/../../libs/client` } },
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});
