import { Worker } from 'node:worker_threads';
import type { Spawn } from '../backends/cpu/pool.js';

export const spawnThread: Spawn = (source, onFailure) => {
  const port =
    "{ postMessage: (message) => parentPort.postMessage(message), listen: (receive) => parentPort.on('message', receive) }";
  // Workers would inherit flags such as --input-type, which change how this text is read.
  const worker = new Worker(`const { parentPort } = require('node:worker_threads'); (${source})(${port});`, {
    eval: true,
    execArgv: [],
  });
  let waiting: { resolve(message: unknown): void; reject(error: Error): void } | undefined;
  let failure: Error | undefined;
  const fail = (error: Error): void => {
    onFailure((failure ??= error));
    waiting?.reject(failure);
  };
  worker.on('message', (message) => {
    // An idle worker must not keep a finished program alive.
    worker.unref();
    waiting?.resolve(message);
  });
  worker.on('error', fail).on('exit', (code) => fail(new Error(`exit code ${code}`)));
  worker.unref();
  return {
    ask: (message) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting = { resolve, reject };
        worker.ref();
        worker.postMessage(message);
      }),
    terminate() {
      worker.ref();
      return worker.terminate();
    },
  };
};
