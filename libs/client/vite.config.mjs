import { defineConfig } from 'vite';

/** The client as one ES module with no imports, which a page can load as it is. */
export default defineConfig({
  logLevel: 'warn',
  build: {
    lib: { entry: 'index.ts', formats: ['es'], fileName: () => 'client.mjs' },
    outDir: '../../dist/browser',
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
  },
});
