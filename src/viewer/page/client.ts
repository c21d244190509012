import type { Calls, Reply } from '../protocol.js';

type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

/** A worker with the library in it. Calls reject with a `Failure`. Once it is closed, they never settle. */
export class Client {
  private readonly worker = new Worker('worker.js', { type: 'module' });
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private calls = 0;
  private broken?: string;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.settle(data);
    this.worker.onerror = ({ message }) => {
      this.broken = `The worker failed: ${message || 'it could not be loaded'}. Reload the page.`;
      for (const id of this.waiting.keys()) this.settle({ id, failure: { message: this.broken } });
    };
  }

  call<Name extends keyof Calls>(name: Name, input: Parameters<Calls[Name]>[0]): Result<Name> {
    return new Promise<unknown>((resolve, reject) => {
      if (this.broken) return reject({ message: this.broken });
      const id = this.calls++;
      this.waiting.set(id, (reply) => ('failure' in reply ? reject(reply.failure) : resolve(reply.result)));
      this.worker.postMessage({ id, name, input });
    }) as Result<Name>;
  }

  /** The worker's own threads and its GPU device end with it. */
  close(): void {
    this.worker.terminate();
    this.waiting.clear();
  }

  private settle(reply: Reply): void {
    this.waiting.get(reply.id)?.(reply);
    this.waiting.delete(reply.id);
  }
}
