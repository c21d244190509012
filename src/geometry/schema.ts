import * as z from 'zod';
import { quantity, vector } from '../units/index.js';
import { box, cylinder, ellipsoid, implicit, sphere } from './analytic.js';
import { difference, intersection, union } from './combine.js';
import { redCell } from './red-cell.js';
import type { Shape, ShapeContext } from './shape.js';
import { stlSchema, stlShape } from './stl.js';
import { imageSchema, rawSchema, voxelShape } from './voxels.js';

const point = vector('length');
const radius = quantity('length', { above: 0 });

const primitives = [
  z.strictObject({ type: z.literal('sphere'), center: point, radius }).describe('A disc in two dimensions.'),
  z.strictObject({ type: z.literal('ellipsoid'), center: point, radii: vector('length', { above: 0 }) }),
  z.strictObject({ type: z.literal('box'), min: point, max: point }),
  z
    .strictObject({ type: z.literal('red-cell'), center: point, radius, axis: vector('number') })
    .describe('The biconcave disc of a red blood cell, flat across its axis.'),
  z.strictObject({ type: z.literal('cylinder'), from: point, to: point, radius }),
  z.strictObject({
    type: z.literal('formula'),
    inside: quantity('any', { varies: 'everywhere' }).describe('Negative inside.'),
  }),
  stlSchema,
  imageSchema,
  rawSchema,
] as const;

const combinations = { union, intersection, difference };

type Primitive = (typeof primitives)[number];
export type ShapeInput = z.input<Primitive> | { type: keyof typeof combinations; of: readonly ShapeInput[] };
export type ShapeDescription =
  z.output<Primitive> | { type: keyof typeof combinations; of: readonly ShapeDescription[] };

export const shapeSchema: z.ZodType<ShapeDescription, ShapeInput> = z.discriminatedUnion('type', [
  ...primitives,
  z.strictObject({
    type: z.enum(['union', 'intersection', 'difference']),
    of: z.array(z.lazy(() => shapeSchema)).min(1),
  }),
]);

/** `wrap` repeats a shape across periodic faces. Parts are wrapped before they are combined. */
export async function buildShape(
  description: ShapeDescription,
  context: ShapeContext,
  wrap: (shape: Shape) => Shape,
): Promise<Shape> {
  switch (description.type) {
    case 'sphere':
      return wrap(sphere(description.center.numbers, description.radius.number));
    case 'ellipsoid':
      return wrap(ellipsoid(description.center.numbers, description.radii.numbers));
    case 'box': {
      const [min, max] = [description.min.numbers, description.max.numbers];
      if (min.some((value, axis) => value >= max[axis]))
        context.fail(description.max, 'the box is empty. Each entry of max must be greater than that of min.');
      return wrap(box(min, max));
    }
    case 'red-cell':
      if (!description.axis.numbers.some(Boolean))
        context.fail(description.axis, 'the axis has no direction. Make one of its entries other than 0.');
      return wrap(redCell(description.center.numbers, description.radius.number, description.axis.numbers));
    case 'cylinder': {
      const [from, to] = [description.from.numbers, description.to.numbers];
      if (from.every((value, axis) => value === to[axis]))
        context.fail(description.to, 'the cylinder has no length. Move "to" away from "from"; a disc is a sphere.');
      return wrap(cylinder(from, to, description.radius.number));
    }
    case 'formula': {
      const level = description.inside.sampler();
      return implicit((at) => {
        const value = level(at);
        return Number.isNaN(value)
          ? context.fail(
              description.inside,
              `it is not a number at (${at.map((part) => part * context.dx).join(', ')}). Look for a root of a negative value.`,
            )
          : value;
      });
    }
    case 'stl':
      return wrap(await stlShape(description, context));
    case 'image':
    case 'raw':
      return wrap(await voxelShape(description, context));
    default:
      return combinations[description.type](
        await Promise.all(description.of.map((part) => buildShape(part, context, wrap))),
      );
  }
}
