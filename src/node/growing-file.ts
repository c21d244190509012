import { truncate } from 'node:fs/promises';
import { changing, flush, sizeOf, writeInto } from './files.js';

/** A file that ends in a trailer. Each addition writes over it and adds a new one, so the file can be opened at any time. */
export class GrowingFile {
  constructor(
    readonly path: string,
    private readonly trailer: Uint8Array,
    /** Without the trailer. */
    public bytes = 0,
  ) {}

  async add(content: Uint8Array): Promise<void> {
    await writeInto(this.path, this.bytes ? 'r+' : 'w', [Buffer.concat([content, this.trailer])], this.bytes);
    this.bytes += content.length;
  }

  /** Drops what the file holds beyond `bytes`. A file that holds less starts again. */
  async cutBack(warn: (message: string) => void): Promise<void> {
    if (!this.bytes) return;
    if (((await sizeOf(this.path)) ?? 0) < this.bytes) {
      this.bytes = 0;
      return warn(`${this.path} has lost some of its frames. It starts again with the next.`);
    }
    await changing(this.path, () => truncate(this.path, this.bytes));
    await this.add(new Uint8Array());
  }

  async flush(): Promise<void> {
    if (this.bytes) await flush(this.path);
  }
}
