import { sketchMarks } from '../protocol.js';
import type { Catalog, Failure, RecordingEntry, SceneEntry, Sketch } from '../protocol.js';
import { Client } from './client.js';
import { surfaceColors } from './colors.js';
import { byId, make } from './dom.js';

const fluidColors = ['#cfe2f3', '#1769aa', '#e0a030', '#3aa373', '#8a63c2'];
const markColors: Record<number, string> = {
  [sketchMarks.solid]: '#6f7c89',
  [sketchMarks.outline]: surfaceColors.body,
};

function drawSketch(canvas: HTMLCanvasElement, { width, height, marks }: Sketch): void {
  const context = Object.assign(canvas, { width, height }).getContext('2d')!;
  for (let start = 0, end = 1; start < marks.length; end++) {
    if (end % width && marks[end] === marks[start]) continue;
    context.fillStyle = markColors[marks[start]] ?? fluidColors[marks[start] % fluidColors.length];
    context.fillRect(start % width, Math.floor(start / width), end - start, 1);
    start = end;
  }
}

/** The catalog as cards. Scenes are sketched only while it is open. */
export class Gallery {
  private readonly dialog = byId<HTMLDialogElement>('gallery');
  private readonly unsketched: { address: string; card: HTMLElement }[] = [];
  private sketcher?: Client;

  constructor({ scenes, recordings }: Catalog, onChoose: (address: string) => void) {
    const card = ({ name, address }: SceneEntry | RecordingEntry, note: string): HTMLElement =>
      make(
        'button',
        { className: 'card', onclick: () => onChoose(address) },
        make('b', {}, name),
        make('span', { className: 'note' }, note),
      );
    const sceneCard = (scene: SceneEntry): HTMLElement => {
      const element = card(scene, '');
      element.prepend(make('canvas'));
      this.unsketched.push({ address: scene.address, card: element });
      return element;
    };
    const shelves = {
      'Your scenes': scenes.filter(({ bundled }) => !bundled).map(sceneCard),
      'Output folders': recordings.map((each) => card(each, `${each.files.length} files to play back`)),
      'Bundled scenes': scenes.filter(({ bundled }) => bundled).map(sceneCard),
    };
    for (const [title, cards] of Object.entries(shelves)) {
      if (cards.length) byId('shelves').append(make('h2', {}, title), ...cards);
    }
    this.dialog.onclose = () => this.rest();
  }

  show(): void {
    this.dialog.showModal();
    if (this.unsketched.length && !this.sketcher) void this.sketch((this.sketcher = new Client()));
  }

  hide(): void {
    this.dialog.close();
  }

  private async sketch(sketcher: Client): Promise<void> {
    for (; this.unsketched.length; this.unsketched.shift()) {
      const [{ address, card }] = this.unsketched;
      const note = card.querySelector('.note')!;
      try {
        const sketch = await sketcher.call('sketch', address);
        drawSketch(card.querySelector('canvas')!, sketch);
        note.textContent = sketch.description;
        card.append(
          make('span', { className: 'tags' }, ...sketch.tags.map((tag) => make('span', { className: 'tag' }, tag))),
        );
      } catch (failure) {
        const { problems, message } = failure as Failure;
        note.textContent = `It has a problem: ${problems?.[0].message ?? message}`.slice(0, 200);
      }
    }
    this.rest();
  }

  private rest(): void {
    this.sketcher?.close();
    this.sketcher = undefined;
  }
}
