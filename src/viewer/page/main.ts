import { addressOf } from '../protocol.js';
import type { Catalog, Failure, FolderFiles, SceneEntry } from '../protocol.js';
import { byId } from './dom.js';
import { Gallery } from './gallery.js';
import { Player, showAlert } from './player.js';
import { Workbench } from './workbench.js';

const player = new Player();
const workbench = new Workbench(player);
const report = (failure: Failure): void => showAlert(failure.message);

async function download(address: string): Promise<Response> {
  const response = await fetch(address).catch(() => undefined);
  if (response?.ok) return response;
  const cause = response ? `the server answered ${response.status}` : 'the server does not answer';
  throw new Error(`Cannot read ${address}: ${cause}. Start "meniscus view" again.`);
}

async function start(): Promise<void> {
  const catalog = (await (await download('catalog.json')).json()) as Catalog;
  const gallery = new Gallery(catalog, (address) => {
    history.pushState(undefined, '', `#${address}`);
    follow();
  });

  let opened = 0;

  function begin(kind: string, name: string): void {
    opened++;
    gallery.hide();
    player.close();
    document.body.dataset.kind = kind;
    byId('title').textContent = name;
    document.title = `${name} · Meniscus`;
  }

  async function openScene(entry: SceneEntry, file: Promise<Response> | Blob): Promise<void> {
    begin('scene', entry.name);
    const turn = opened;
    const text = await workbench.decode(await (await file).arrayBuffer());
    if (turn === opened) await workbench.open(entry, text);
  }

  async function openRecording(name: string, files: FolderFiles): Promise<void> {
    begin('recording', name);
    await player.open('recording', (client) => client.call('openRecording', files));
  }

  /** Only what the catalog lists can be opened by a link, because a scene's plug-ins run as code. */
  function follow(): void {
    const wanted = location.hash.slice(1) || catalog.start;
    const scene = catalog.scenes.find(({ address }) => address === wanted);
    const recording = catalog.recordings.find(({ address }) => address === wanted);
    if (scene) openScene(scene, download(scene.address)).catch(report);
    else if (!recording) gallery.show();
    else {
      const files = new Map(recording.files.map((path) => [path, recording.address + addressOf(path)]));
      openRecording(recording.name, files).catch(report);
    }
  }

  function onPick(id: string, open: (files: File[]) => Promise<void>): void {
    const input = byId<HTMLInputElement>(id);
    input.onchange = () => {
      if (input.files!.length) open([...input.files!]).catch(report);
      input.value = '';
    };
  }

  onPick('pick-scene', ([file]) => openScene({ name: file.name, address: `files/${addressOf(file.name)}` }, file));
  onPick('pick-folder', (files) => {
    const [name] = files[0].webkitRelativePath.split('/');
    return openRecording(name, new Map(files.map((file) => [file.webkitRelativePath.slice(name.length + 1), file])));
  });
  byId('browse').onclick = () => gallery.show();
  byId('restart').onclick = () => (document.body.dataset.kind === 'scene' ? workbench.restart() : player.seek(0));
  addEventListener('popstate', follow);
  follow();
}

addEventListener('keydown', (event) => {
  const button = { ' ': 'play', '.': 'step' }[event.key];
  if (!button || event.target !== document.body) return;
  event.preventDefault();
  byId(button).click();
});

start().catch(report);
