import { prepareScene } from '../../browser.js';
import type { ShapeDescription } from '../../browser.js';
import { axesIn, sketchMarks, thinnestAxis } from '../protocol.js';
import type { Sketch } from '../protocol.js';

const [widest, tallest] = [240, 132];

/** Draws the shapes of a scene; in 3D, each is cut through its middle. Nothing is allocated or compiled for it. */
export async function sketch(address: string): Promise<Sketch> {
  const { scene, context, chosen } = await prepareScene(address, { backend: 'js' });
  const { size } = context.grid;
  const axis = thinnestAxis(size);
  const [across, up] = axesIn({ axis });
  const cellsPerPixel = Math.max(size[across] / widest, size[up] / tallest);
  const [width, height] = [across, up].map((each) => Math.max(1, Math.round(size[each] / cellsPerPixel)));
  const marks = new Int8Array(width * height);
  const fluids = scene.entries(scene.data.fluids).map(([name]) => name);
  for (const [, { shape, face, fill, wall, membrane, front }] of scene.entries(scene.data.entities)) {
    if (!shape || face) continue;
    const region = await context.shape(shape as ShapeDescription);
    const { min, max } = region.bounds ?? { min: [], max: [] };
    const point = size.map((cells, each) => (Math.max(0, min[each] ?? 0) + Math.min(cells, max[each] ?? cells)) / 2);
    const inside = wall ? sketchMarks.solid : fill ? fluids.indexOf(fill as string) : undefined;
    for (let pixel = 0; pixel < marks.length; pixel++) {
      point[across] = ((pixel % width) + 0.5) * cellsPerPixel;
      point[up] = (height - Math.floor(pixel / width) - 0.5) * cellsPerPixel;
      const distance = region.distance(point);
      if ((membrane || front) && Math.abs(distance) < cellsPerPixel) marks[pixel] = sketchMarks.outline;
      else if (distance < 0 && inside !== undefined) marks[pixel] = inside;
    }
  }
  const tags = [size.join(' × '), chosen.model.name];
  return { description: scene.data.description ?? '', tags, width, height, marks };
}
