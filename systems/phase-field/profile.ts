import { dot, gradient, math, scale, subtract } from '../../src/plugin/index.js';
import type { Context, Field, Scalar, System, Task, Vector } from '../../src/plugin/index.js';
import { workField } from '../projection/level.js';
import { faceLinks, overLinks } from '../projection/surroundings.js';
import type { Surroundings } from '../projection/surroundings.js';
import { allenCahnFlux, greatestMobility, settlingSteps } from './allen-cahn.js';
import { withoutTail } from './phase.js';

/** The unit vector along an order parameter's slope. It fades where that is too slight to belong to an interface. */
export const directionOf = (slope: Vector): Vector => scale(math`1 / sqrt(${dot(slope, slope)} + 1e-10)`, slope);

/** Gives the edges of the painted fills the profile ½ + ½ tanh(2x / width), and keeps their volume. */
export function shapeFills(context: Context, around: Surroundings, order: Field<Scalar>, width: number): System {
  const links = faceLinks(context);
  const phase = { context, order, normal: workField(context.world, 'fill normal', 'vector'), depth: width / 4 };
  const { normal } = phase;
  const flux = allenCahnFlux(phase, greatestMobility(phase));
  const pass: Task = [
    {
      name: 'fill-normal',
      kind: 'cell',
      reads: [order, ...around.fields],
      writes: [normal],
      kernel: (cell) => cell.write(normal, directionOf(gradient(links, (c) => around.beside(cell, order, c)))),
    },
    {
      name: 'spread-fills',
      kind: 'cell',
      reads: [order, normal, ...around.fields],
      writes: [order],
      kernel(cell) {
        const outflow = overLinks(links, (c) => around.ifOpen(cell, c, flux(cell, c, 0)));
        cell.write(order, withoutTail(context, subtract(cell.read(order), outflow)));
      },
    },
  ];
  return {
    name: 'shape-fills',
    kind: 'host',
    phase: 'initialize',
    after: ['fill'],
    writes: [order, normal],
    tasks: [pass],
    async run(host) {
      for (let left = settlingSteps(phase); left > 0; left--) await host.run(pass);
    },
  };
}
