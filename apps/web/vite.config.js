import { defineConfig } from 'vite';

export default defineConfig({
  // So that the page also works below a path that a proxy gives it.
  base: './',
  build: {
    // The page's Content-Security-Policy allows no data: URL.
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    license: { fileName: 'licenses.md' },
  },
  // `npx vite apps/web` then shows the page as it is edited, beside a running `skerry serve`.
  server: { proxy: { '/v1': { target: 'http://127.0.0.1:8123' } } },
});
