// Bundles gpu.js as dist/gpujs.js, which loads only when it is asked for. Installing it would cost users 89 MB.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';

const licence = (name) => {
  const text = readFileSync(`node_modules/${name}/LICENSE`, 'utf8');
  return `/*! ${name}\n\n${text.replaceAll('*/', '* /')}*/`;
};

export async function buildGpuJs() {
  const unused = './config/empty/index.cjs';
  await build({
    stdin: { contents: "export { GPU, Input, WebGPUContext } from 'gpu.js/src/index.js';", resolveDir: '.' },
    outfile: 'dist/gpujs.js',
    bundle: true,
    format: 'esm',
    // Only the headless-gl, webasm and dev modes need these.
    alias: { 'gpu-mock.js': unused, gl: unused, worker_threads: unused, os: unused },
    banner: { js: ['gpu.js', 'acorn'].map(licence).join('\n') },
    minifyWhitespace: true,
    logLevel: 'warning',
  });
}
