import type { Spawn } from '../backends/cpu/pool.js';

/** Why this context has one thread only, with the remedy. */
export function threadObstacle(): string | undefined {
  if (!globalThis.crossOriginIsolated) {
    return (
      'the page is not cross-origin isolated. Serve it with the headers ' +
      '"Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"'
    );
  }
  if (typeof document !== 'undefined') return "a page's main thread may not wait for others. Run the scene in a worker";
  return undefined;
}

export const spawnWorker: Spawn = (source, onFailure) => {
  const port =
    '{ postMessage: (message) => postMessage(message), listen: (receive) => (onmessage = ({ data }) => receive(data)) }';
  const address = URL.createObjectURL(new Blob([`(${source})(${port});`], { type: 'text/javascript' }));
  const worker = new Worker(address);
  let waiting: { resolve(message: unknown): void; reject(error: Error): void } | undefined;
  let failure: Error | undefined;
  worker.onmessage = ({ data }) => waiting?.resolve(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onFailure((failure ??= new Error(event.message || 'it could not be started')));
    waiting?.reject(failure);
  };
  return {
    ask: (message) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting = { resolve, reject };
        worker.postMessage(message);
      }),
    async terminate() {
      worker.terminate();
      URL.revokeObjectURL(address);
    },
  };
};
