import { titled } from '../format.js';
import { thinnestAxis } from '../protocol.js';
import type { Description, FieldInfo, Picture, View } from '../protocol.js';
import { colorMaps, divergingMap, showColorBar } from './colors.js';
import type { Coloring } from './colors.js';
import { byId, make, offer } from './dom.js';
import { PlaneStage } from './plane-stage.js';
import type { Stage } from './stage.js';

const [field, component, map, flow] = ['field', 'component', 'map', 'flow'].map(byId<HTMLSelectElement>);
const [low, high, interfaces, bodies, solids] = ['low', 'high', 'interfaces', 'bodies', 'solids'].map(
  byId<HTMLInputElement>,
);

function reveal(control: HTMLElement, wanted: boolean): void {
  control.closest('label')!.hidden = !wanted;
}

/** The controls that say what to draw, and the stage that draws it. */
export class Display {
  private description!: Description;
  private stage!: Stage;
  private readonly stages = new Map<number, Stage>();
  private readonly planes = [...'xyz'].map((name) => ({
    name,
    shown: make('input', { type: 'checkbox' }),
    place: make('input', { type: 'range', min: '0', ariaLabel: `Place of the ${name} slice` }),
  }));

  constructor(onChange: () => void) {
    offer(map, Object.keys(colorMaps));
    for (const { name, shown, place } of this.planes) {
      const label = make('label', { className: 'check' }, shown, `Slice in ${name}`);
      byId('planes').append(make('div', { className: 'row' }, label, place));
      place.oninput = () => (shown.checked = true);
    }
    field.oninput = component.oninput = () => {
      low.value = high.value = '';
      reveal(component, this.hasComponents);
    };
    byId('display').oninput = onChange;
  }

  /** Makes the stage that `adapt` will need. */
  async load({ cells }: Description): Promise<void> {
    if (this.stages.has(cells.length)) return;
    this.stages.set(cells.length, cells.length === 2 ? new PlaneStage() : await spaceStage());
  }

  /** `fresh` drops the choices that were made for the last scene. */
  adapt(description: Description, fresh: boolean): void {
    const { cells, fields } = description;
    const resized = String(cells) !== String(this.description?.cells);
    this.description = description;
    if (fresh) field.value = component.value = low.value = high.value = '';
    offer(
      field,
      fields.map(({ name }) => name),
    );
    offer(component, ['magnitude', ...'xyz'.slice(0, cells.length)]);
    reveal(component, this.hasComponents);
    reveal(
      flow,
      fields.some(({ name }) => name === 'velocity'),
    );
    reveal(
      interfaces,
      fields.some(({ name }) => name.startsWith('fraction.')),
    );

    byId('planes').hidden = cells.length === 2;
    byId('legend').hidden = !fields.length;
    cells.forEach(
      (size, axis) => resized && Object.assign(this.planes[axis].place, { max: size - 1, value: size >> 1 }),
    );

    if (fresh) this.planes.forEach(({ shown }, axis) => (shown.checked = axis === thinnestAxis(cells)));

    this.stage = this.stages.get(cells.length)!;
    byId('canvas').replaceChildren(this.stage.canvas);
    const buttons = Object.entries(this.stage.cameras).map(([name, onclick]) => make('button', { onclick }, name));
    byId('cameras').replaceChildren(...buttons);
  }

  get view(): View {
    const planes = this.planes.flatMap(({ shown, place }, axis) =>
      shown.checked ? { axis, index: Number(place.value) } : [],
    );
    return {
      field: field.value,
      component: this.hasComponents && component.selectedIndex ? component.selectedIndex - 1 : undefined,
      planes: this.description.cells.length === 2 ? [{ axis: 2, index: 0 }] : planes,
      flow: flow.closest('label')!.hidden ? 'none' : flow.value,
      interfaces: interfaces.checked,
      bodies: bodies.checked,
      solids: solids.checked,
    };
  }

  /** `view` is the one that the picture was made for. */
  show(picture: Picture, view: View): void {
    const coloring = this.coloring(picture, view);
    showColorBar(coloring);
    const holds = (wanted: string): boolean => picture.surfaces.some(({ kind }) => kind === wanted);
    reveal(bodies, !view.bodies || holds('body'));
    reveal(solids, !view.solids || holds('solid'));
    this.stage.show(this.description, picture, coloring);
  }

  private get hasComponents(): boolean {
    return this.info(field.value)?.components === this.description.cells.length;
  }

  private info(wanted: string): FieldInfo | undefined {
    return this.description.fields.find(({ name }) => name === wanted);
  }

  private coloring({ range }: Picture, view: View): Coloring {
    const { name = '', unit = '', components = 1 } = this.info(view.field) ?? {};
    const part = components === 1 ? '' : view.component === undefined ? ', magnitude' : `, ${'xyz'[view.component]}`;
    const most = Math.max(-range[0], range[1]);
    const centered = map.value === divergingMap && range[0] < 0 && range[1] > 0;
    const ends = name.startsWith('fraction.') || name === 'solid' ? [0, 1] : centered ? [-most, most] : range;
    const [from, to] = [low, high].map((input, end) => (input.value ? input.valueAsNumber : ends[end]));
    return { title: titled(name + part, unit), map: map.value, low: from, high: to };
  }
}

/** three is large, and only 3D needs it. */
async function spaceStage(): Promise<Stage> {
  const { SpaceStage } = await import('./space-stage.js');
  try {
    return new SpaceStage();
  } catch (cause) {
    throw new Error("A 3D scene needs WebGL2, which is off here. Switch it on in the browser's settings.", { cause });
  }
}
