// Bundles the library for browsers, as dist/browser.js.
import { build } from 'esbuild';

export async function buildBrowser() {
  await build({
    entryPoints: ['src/browser.ts'],
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    external: ['./gpujs.js'],
    logLevel: 'warning',
  });
}
