import { figure, lengthUnit, tickLabels, ticks, titled, withUnit } from '../format.js';
import type { Description, Picture, Surface } from '../protocol.js';
import { bytesOf, paint, paleMaps, solidPixel, surfaceColors } from './colors.js';
import type { Coloring } from './colors.js';
import { byId, make } from './dom.js';
import type { Stage } from './stage.js';

const margin = { left: 62, right: 14, top: 42, bottom: 48 };

/** A 2D domain between axes. The wheel zooms, and dragging pans. */
export class PlaneStage implements Stage {
  readonly canvas = make('canvas', { role: 'img', ariaLabel: 'The field' });
  readonly cameras = { Fit: (): void => this.look(1, [0.5, 0.5]) };
  private readonly context = this.canvas.getContext('2d')!;
  private shown?: { description: Description; picture: Picture; coloring: Coloring };
  private zoom = 1;
  /** As shares of the domain. */
  private center = [0.5, 0.5];
  /** From cells to the canvas's CSS pixels. */
  private transform = new DOMMatrix();
  private pointer?: DOMPoint;

  constructor() {
    const { canvas } = this;
    new ResizeObserver(() => this.draw()).observe(canvas);
    canvas.onwheel = (event) => {
      event.preventDefault();
      if (!this.shown) return;
      const zoom = Math.max(1, Math.min(200, this.zoom * Math.exp(-event.deltaY / 400)));
      const fixed = this.shareAt(event.offsetX, event.offsetY);
      this.look(
        zoom,
        this.center.map((value, axis) => fixed[axis] + ((value - fixed[axis]) * this.zoom) / zoom),
      );
    };
    canvas.onpointermove = ({ offsetX, offsetY, movementX, movementY, buttons }) => {
      this.pointer = new DOMPoint(offsetX, offsetY);
      if (!buttons || !this.shown) return this.readOut();
      const [from, to] = [this.shareAt(0, 0), this.shareAt(movementX, movementY)];
      this.look(
        this.zoom,
        this.center.map((value, axis) => value + from[axis] - to[axis]),
      );
    };
    canvas.onpointerleave = () => {
      this.pointer = undefined;
      this.readOut();
    };
  }

  show(description: Description, picture: Picture, coloring: Coloring): void {
    this.shown = { description, picture, coloring };
    this.draw();
  }

  private look(zoom: number, center: number[]): void {
    [this.zoom, this.center] = [zoom, center];
    this.draw();
  }

  private shareAt(left: number, top: number): number[] {
    const { x, y } = this.transform.inverse().transformPoint({ x: left, y: top });
    return [x, y].map((value, axis) => value / this.shown!.description.cells[axis]);
  }

  private draw(): void {
    const { canvas, context, shown } = this;
    const room = [canvas.clientWidth - margin.left - margin.right, canvas.clientHeight - margin.top - margin.bottom];
    if (!shown || Math.min(...room) <= 0) return;
    const { cells } = shown.description;
    const scale = this.zoom * Math.min(room[0] / cells[0], room[1] / cells[1]);
    const [width, height] = cells.map((size, axis) => Math.min(room[axis], size * scale));
    const frame = new DOMRect(margin.left + (room[0] - width) / 2, margin.top + (room[1] - height) / 2, width, height);
    this.center = [width, height].map((extent, axis) => {
      const half = extent / scale / cells[axis] / 2;
      return Math.max(half, Math.min(1 - half, this.center[axis]));
    });
    this.transform = new DOMMatrix()
      .translate(frame.x + width / 2, frame.y + height / 2)
      .scale(scale, -scale)
      .translate(-this.center[0] * cells[0], -this.center[1] * cells[1]);

    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.save();
    context.rect(frame.x, frame.y, width, height);
    context.clip();
    context.setTransform(context.getTransform().multiply(this.transform));
    this.drawContent(shown.picture, shown.coloring, cells, 1 / scale);
    context.restore();
    this.drawAxes(frame, shown.description);
    this.readOut();
  }

  private drawContent(picture: Picture, coloring: Coloring, [columns, rows]: readonly number[], pixel: number): void {
    const { context } = this;
    const layer = (pixels: Uint32Array<ArrayBuffer>, smooth: boolean): void => {
      const image = new OffscreenCanvas(columns, rows);
      image.getContext('2d')!.putImageData(new ImageData(bytesOf(pixels), columns, rows), 0, 0);
      context.imageSmoothingEnabled = smooth;
      context.drawImage(image, 0, 0);
    };
    const [ink, edge] = paleMaps.includes(coloring.map) ? ['#1c2733', '#ffffff66'] : ['#ffffff', '#10182055'];
    // The edge keeps a line in sight at both ends of the colour map.
    const stroke = (path: Path2D, color: string, width: number): void => {
      Object.assign(context, { lineCap: 'round', lineJoin: 'bevel' });
      Object.assign(context, { strokeStyle: edge, lineWidth: (width + 1.2) * pixel }).stroke(path);
      Object.assign(context, { strokeStyle: color, lineWidth: width * pixel }).stroke(path);
    };
    for (const slice of picture.slices) {
      // Seen from close by, cells are shown as what they are.
      layer(paint(slice, coloring), this.zoom === 1 || pixel > 1 / 24);
      if (slice.solid)
        layer(
          Uint32Array.from(slice.solid, (closed) => closed && solidPixel),
          false,
        );
    }
    const flow = new Path2D();
    for (let first = 0, ends = picture.flow; first < ends.length; first += 4) {
      // One long line is far quicker to draw than its many pieces.
      if (ends[first] !== ends[first - 2] || ends[first + 1] !== ends[first - 1])
        flow.moveTo(ends[first], ends[first + 1]);
      flow.lineTo(ends[first + 2], ends[first + 3]);
    }
    stroke(flow, `${ink}cc`, 0.9);
    for (const surface of picture.surfaces) {
      stroke(pathOf(surface), surface.kind === 'body' ? surfaceColors.body : ink, surface.elements.length ? 1.8 : 3);
    }
  }

  private drawAxes(frame: DOMRect, { dx, cells, units }: Description): void {
    const { context, transform } = this;
    const { name, factor } = lengthUnit(Math.max(...cells) * dx, units.length);
    const perCell = dx * factor;
    const low = transform.inverse().transformPoint({ x: frame.left, y: frame.bottom });
    const high = transform.inverse().transformPoint({ x: frame.right, y: frame.top });
    Object.assign(context, { strokeStyle: '#8b97a4', fillStyle: '#3d4a57', font: '11px system-ui, sans-serif' });
    context.strokeRect(frame.x, frame.y, frame.width, frame.height);
    for (const [axis, count] of [
      ['x', frame.width / 80],
      ['y', frame.height / 60],
    ] as const) {
      const values = ticks(low[axis] * perCell, high[axis] * perCell, Math.max(1, count));
      Object.assign(context, { textAlign: axis === 'x' ? 'center' : 'right', textBaseline: 'middle' });
      tickLabels(values).forEach((label, tick) => {
        const { x, y } = transform.transformPoint({ x: values[tick] / perCell, y: values[tick] / perCell });
        if (axis === 'x') context.fillRect(x - 0.5, frame.bottom, 1, 4);
        else context.fillRect(frame.left - 4, y - 0.5, 4, 1);
        context.fillText(label, axis === 'x' ? x : frame.left - 7, axis === 'x' ? frame.bottom + 14 : y);
      });
    }
    Object.assign(context, { textAlign: 'center', font: '12px system-ui, sans-serif' });
    context.fillText(titled('x', name), frame.x + frame.width / 2, frame.bottom + 33);
    context.rotate(-Math.PI / 2);
    context.fillText(titled('y', name), -frame.y - frame.height / 2, frame.left - 46);
  }

  private readOut(): void {
    // The pointer can arrive before the first frame.
    if (!this.shown) return;
    const { description, picture } = this.shown;
    const { cells, dx, units, fields } = description;
    const [slice] = picture.slices;
    const shares = this.pointer ? this.shareAt(this.pointer.x, this.pointer.y) : [-1];
    if (!slice || shares.some((share) => share < 0 || share >= 1)) {
      const unit = fields.find(({ name }) => name === 'velocity')?.unit ?? '';
      byId('readout').textContent = picture.fastest ? `greatest speed ${withUnit(figure(picture.fastest), unit)}` : '';
      return;
    }
    const { name, factor } = lengthUnit(Math.max(...cells) * dx, units.length);
    const [column, row] = shares.map((share, axis) => Math.floor(share * cells[axis]));
    const [x, y] = [column, row].map((cell) => withUnit(figure((cell + 0.5) * dx * factor), name));
    const cell = row * cells[0] + column;
    byId('readout').textContent =
      `x ${x}   y ${y}   ${slice.solid?.[cell] ? 'solid' : `value ${figure(slice.values[cell], 5)}`}`;
  }
}

function pathOf({ points, elements }: Surface): Path2D {
  const path = new Path2D();
  // A line of no length is drawn as a dot.
  const ends = elements.length ? elements : Array.from({ length: points.length }, (_, end) => end >> 1);
  for (let end = 0; end < ends.length; end++) {
    path[end % 2 ? 'lineTo' : 'moveTo'](points[2 * ends[end]], points[2 * ends[end] + 1]);
  }
  return path;
}
