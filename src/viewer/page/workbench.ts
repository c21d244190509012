import { withUnit } from '../format.js';
import type { Failure, ParameterInfo, SceneEntry, SceneRequest } from '../protocol.js';
import { Client } from './client.js';
import { byId, make, offer } from './dom.js';
import { Editor } from './editor.js';
import { showAlert } from './player.js';
import type { Player } from './player.js';
import { showSliders } from './sliders.js';

const backend = byId<HTMLSelectElement>('backend');

/** Edits outlast a reload, or a look at another scene, for as long as the tab is open and the file is the same. */
const drafts = {
  load: (original: string): string => withStorage((storage) => storage.getItem(original)) ?? original,
  save: (original: string, text: string): unknown => withStorage((storage) => storage.setItem(original, text)),
};

/** Browsers may forbid storage. The editor works without it. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

/** The open scene: its text, its sliders and its back end. */
export class Workbench {
  private readonly editor = new Editor({ onEdit: () => this.noteEdit(), onRest: () => void this.check() });
  private readonly checker = new Client();
  private address = '';
  private original = '';
  /** The text that runs, and the values that sliders have given to its params. */
  private applied = { text: '', set: {} as Record<string, string> };

  constructor(private readonly player: Player) {
    const apply = (): void => void this.start({ text: this.editor.text, set: {} });
    byId('apply').onclick = apply;
    byId('revert').onclick = () => (this.editor.text = this.original);
    byId('save').onclick = () => this.save();
    backend.onchange = () => (this.player.isOpen ? this.restart() : apply());
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      event.stopPropagation();
      apply();
    };
    byId('editor').addEventListener('keydown', onKey, { capture: true });
  }

  decode(bytes: ArrayBuffer): Promise<string> {
    return this.checker.call('decode', new Uint8Array(bytes));
  }

  async open({ address }: SceneEntry, original: string): Promise<void> {
    [this.address, this.original] = [address, original.replace(/\r\n?/g, '\n')];
    this.editor.open(drafts.load(this.original));
    this.noteEdit();
    await this.start((this.applied = { text: this.editor.text, set: {} }));
  }

  /** With the text that was applied, and the sliders where they are. */
  restart(): void {
    void this.start(this.applied);
  }

  private request(scene: Workbench['applied']): SceneRequest {
    return { ...scene, address: this.address, backend: backend.value };
  }

  private async start(scene: Workbench['applied']): Promise<void> {
    // Sliders that have been moved keep their range.
    const isNew = !Object.keys(scene.set).length;
    try {
      const description = await this.player.open('scene', (client) => client.call('openScene', this.request(scene)));
      this.applied = scene;
      offer(backend, ['auto', ...description.backends]);
      if (isNew) showSliders(description.parameters, (parameter) => this.change(parameter));
      if (scene.text === this.editor.text) this.editor.mark();
    } catch (error) {
      const failure = error as Failure;
      if (failure.problems && scene.text === this.editor.text) this.editor.mark(failure);
      if (failure.problems) byId<HTMLInputElement>('show-editor').checked = true;
      showAlert(
        `The scene did not start. ${failure.problems && isNew ? 'Its problems are listed under its text.' : failure.message}`,
      );
    }
  }

  private change({ name, value, unit, live }: ParameterInfo): void {
    this.applied.set = { ...this.applied.set, [name]: withUnit(String(value), unit) };
    if (live && !this.player.isOpening) this.player.set(name, value);
    else this.restart();
  }

  private noteEdit(): void {
    drafts.save(this.original, this.editor.text);
    byId<HTMLButtonElement>('revert').disabled = this.editor.text === this.original;
  }

  private async check(): Promise<void> {
    const { text } = this.editor;
    const checked = this.checker.call('check', this.request({ text, set: {} }));
    const failure = await checked.then(
      () => undefined,
      (error: Failure) => error,
    );
    if (text === this.editor.text) this.editor.mark(failure);
  }

  private save(): void {
    const href = URL.createObjectURL(new Blob([this.editor.text]));
    make('a', { href, download: decodeURIComponent(this.address.split('/').at(-1)!) }).click();
    URL.revokeObjectURL(href);
  }
}
