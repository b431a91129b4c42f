// Bundles the workbench page into dist/workbench/page, from where `tmcl ide` serves it.
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/workbench/page',
  base: './',
  publicDir: false,
  build: {
    outDir: '../../../dist/workbench/page',
    emptyOutDir: true,
    // The page's content security policy allows no inlined data.
    assetsInlineLimit: 0,
    modulePreload: false,
    license: { fileName: 'licenses.md' },
    // One bundle from loopback loads faster than several. A test holds its gzipped size down.
    chunkSizeWarningLimit: 1200,
  },
});
