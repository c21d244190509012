import { figure, withUnit } from '../format.js';
import type { Description, Failure, Progress } from '../protocol.js';
import { Client } from './client.js';
import { Display } from './display.js';
import { byId, make } from './dom.js';
import { Plots } from './plots.js';

/** The least time for which a picture stays. */
const milliseconds = { scene: 25, recording: 80 };

const [play, step, restart] = ['play', 'step', 'restart'].map(byId<HTMLButtonElement>);
const timeline = byId<HTMLInputElement>('timeline');

interface Session {
  readonly client: Client;
  readonly kind: keyof typeof milliseconds;
  readonly description: Description;
  position: number;
  /** Steps or frames that were asked for and not yet taken. */
  owed: number;
  /** The frame of a recording to go to next. */
  target?: number;
  /** The picture is out of date. */
  stale: boolean;
  working: boolean;
}

export function showAlert(message = ''): void {
  Object.assign(byId('alert'), { textContent: message, hidden: !message });
}

function warn(warnings: readonly string[]): void {
  byId('warnings').append(...warnings.map((warning) => make('li', {}, warning)));
}

/** Plays a scene or a recording. It asks for more only when the last picture has come, so nothing queues up. */
export class Player {
  private readonly display = new Display(() => this.request({ stale: true }));
  private readonly plots = new Plots();
  private session?: Session;
  private opening?: Client;
  private playing = false;

  constructor() {
    play.onclick = () => {
      const { kind, position, description } = this.session!;
      if (kind === 'recording' && !this.playing && position === description.end) this.seek(0);
      this.setPlaying(!this.playing);
    };
    step.onclick = () => {
      this.request({ owed: this.session!.owed + (this.stride ?? 1) });
      this.setPlaying(false);
    };
    timeline.oninput = () => {
      this.seek(timeline.valueAsNumber);
      this.setPlaying(false);
    };
    this.showState();
  }

  /** What plays now is replaced only once the new one has opened. Of calls that overlap, only the last settles. */
  async open(kind: Session['kind'], start: (client: Client) => Promise<Description>): Promise<Description> {
    this.opening?.close();
    const client = (this.opening = new Client());
    this.showState();
    try {
      const description = await start(client);
      await this.display.load(description);
      if (this.opening !== client) return await new Promise(() => undefined);
      this.display.adapt(description, !this.session);
      this.session?.client.close();
      this.session = { client, kind, description, position: 0, owed: 0, stale: true, working: false };
      this.describe(description);
      return description;
    } catch (failure) {
      client.close();
      this.playing = false;
      throw failure;
    } finally {
      if (this.opening === client) this.opening = undefined;
      this.setPlaying(this.playing);
    }
  }

  close(): void {
    for (const client of [this.session?.client, this.opening]) client?.close();
    this.session = this.opening = undefined;
    for (const id of ['facts', 'warnings', 'clock', 'speed']) byId(id).replaceChildren();
    showAlert();
    this.setPlaying(false);
  }

  get isOpen(): boolean {
    return Boolean(this.session);
  }

  get isOpening(): boolean {
    return Boolean(this.opening);
  }

  seek(position: number): void {
    this.request({ target: position, stale: true });
  }

  set(name: string, value: number): void {
    this.session?.client.call('set', { name, value }).catch((failure: Failure) => showAlert(failure.message));
  }

  private get stride(): number | undefined {
    return this.session?.kind === 'recording' ? 1 : Number(byId<HTMLSelectElement>('stride').value) || undefined;
  }

  private describe(description: Description): void {
    showAlert();
    this.plots.reset(description);
    const facts = description.facts.flatMap(([label, value]) => [make('dt', {}, label), make('dd', {}, value)]);
    byId('facts').replaceChildren(...facts);
    for (const id of ['warnings', 'speed']) byId(id).replaceChildren();
    warn(description.warnings);
    timeline.max = String(description.end);
  }

  private setPlaying(playing: boolean, note?: string): void {
    this.playing = playing;
    this.showState(note);
    this.request({});
  }

  private showState(note?: string): void {
    const state = this.opening ? 'loading' : !this.session ? 'empty' : this.playing ? 'playing' : 'paused';
    document.body.dataset.state = state;
    document.body.toggleAttribute('data-open', Boolean(this.session));
    byId('status').textContent =
      note ?? { loading: 'Setting up…', empty: '', playing: 'Running', paused: 'Paused' }[state];
    play.ariaLabel = state === 'playing' ? 'Pause' : 'Play';
    for (const control of [play, step, restart, timeline]) control.disabled = !this.session || Boolean(this.opening);
  }

  private request(change: Partial<Session>): void {
    const session = this.session && Object.assign(this.session, change);
    if (!session || session.working) return;
    session.working = true;
    this.work(session)
      .catch((failure: Failure) => {
        Object.assign(session, { owed: 0, stale: false });
        showAlert(failure.message);
        this.playing = false;
        this.showState('Stopped by an error');
      })
      .finally(() => (session.working = false));
  }

  private async work(session: Session): Promise<void> {
    const { client, kind, description } = session;
    while (session === this.session && !this.opening && (this.playing || session.owed || session.stale)) {
      const pause = new Promise((resolve) => setTimeout(resolve, milliseconds[kind]));
      const { target, position, owed, stale } = session;
      const count = target === undefined ? owed || (stale ? 0 : this.stride) : target - position;
      Object.assign(session, { owed: 0, stale: false, target: undefined });
      const progress = await client.call('advance', count);
      this.plots.add(progress.rows);
      const { view } = this.display;
      const picture = await client.call('picture', view);
      this.display.show(picture, view);
      this.plots.draw(picture.time);
      byId('clock').textContent =
        `t = ${withUnit(figure(picture.time), description.units.time)}   step ${picture.step}`;
      this.report(session, progress);
      await pause;
    }
  }

  private report(session: Session, { position, warnings, ended, mlups }: Progress): void {
    session.position = position;
    if (session.target === undefined) timeline.valueAsNumber = position;
    byId<HTMLProgressElement>('progress').value = position / session.description.end || 0;
    if (mlups) byId('speed').textContent = `${figure(mlups, 3)} million cell updates a second`;
    warn(warnings);
    if (ended) this.setPlaying(false, ended);
  }
}
