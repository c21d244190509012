import { prepareScene } from '../../browser.js';
import type { ShapeDescription } from '../../browser.js';
import { sketchMarks } from '../protocol.js';
import type { Sketch } from '../protocol.js';

const [widest, tallest] = [240, 132];

/** Draws the shapes of a scene, in 3D on the middle plane in z. Nothing is allocated or compiled for it. */
export async function sketch(address: string): Promise<Sketch> {
  const { scene, context, chosen } = await prepareScene(address, { backend: 'js' });
  const { size } = context.grid;
  const cellsPerPixel = Math.max(size[0] / widest, size[1] / tallest);
  const [width, height] = size.map((cells) => Math.max(1, Math.round(cells / cellsPerPixel)));
  const marks = new Int8Array(width * height);
  const fluids = scene.entries(scene.data.fluids).map(([name]) => name);
  for (const [, { shape, face, fill, wall, membrane, front }] of scene.entries(scene.data.entities)) {
    if (!shape || face) continue;
    const region = await context.shape(shape as ShapeDescription);
    const inside = wall ? sketchMarks.solid : fill ? fluids.indexOf(fill as string) : undefined;
    for (let pixel = 0; pixel < marks.length; pixel++) {
      const [x, y] = [(pixel % width) + 0.5, height - Math.floor(pixel / width) - 0.5];
      const distance = region.distance([x * cellsPerPixel, y * cellsPerPixel, ...size.slice(2).map((z) => z / 2)]);
      if ((membrane || front) && Math.abs(distance) < cellsPerPixel) marks[pixel] = sketchMarks.outline;
      else if (distance < 0 && inside !== undefined) marks[pixel] = inside;
    }
  }
  return {
    description: scene.data.description ?? '',
    tags: [size.join(' × '), chosen.model.name],
    width,
    height,
    marks,
  };
}
