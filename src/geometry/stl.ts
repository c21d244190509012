import * as z from 'zod';
import { quote } from '../engine/index.js';
import { quantity, vector } from '../units/index.js';
import { parseFile, showLength, showPoint } from './file.js';
import { readStl } from './formats/stl.js';
import { cut, extrude, project } from './mesh/section.js';
import type { Segments } from './mesh/section.js';
import { enclosedBy, skinOn } from './mesh/solid.js';
import { capHoles, cappedArea, extentOf, findRims, weld } from './mesh/topology.js';
import type { Rims, Triangles } from './mesh/topology.js';
import type { Shape, ShapeContext } from './shape.js';

export const stlSchema = z
  .strictObject({
    type: z.literal('stl'),
    file: z.string().describe('ASCII or binary STL, relative to the scene.'),
    scale: quantity('length', { above: 0 }).optional().describe("The length of the file's unit, such as 1 mm."),
    rotate: z
      .array(quantity('angle'))
      .length(3)
      .optional()
      .describe("Angles about the file's x, y and z axes, in that order, before it is moved or cut."),
    translate: vector('length').optional().describe("Where the file's origin lies."),
    slice: quantity('length')
      .optional()
      .describe('In 2D, the z at which the scaled and rotated mesh is cut: its middle unless given.'),
    thickness: quantity('length', { above: 0 })
      .optional()
      .describe('Makes the surface itself a wall this thick, with nothing inside: for sheets and tubes.'),
  })
  .describe('What a mesh of triangles encloses.');

type Description = z.output<typeof stlSchema>;

/** Beyond this many cells from the origin, doubles no longer place a surface within a cell. */
const furthest = 1e12;
/** Holes with less area than this, in cells, are cracks that rounding left. */
const crack = 1e-3;

/** Takes the points from the file's frame to cells. */
function place(points: Float64Array, { scale, rotate = [], translate }: Description, dx: number): void {
  rotate.forEach(({ value: degrees }, axis) => {
    // Quarter turns are exact, so that what lay on the grid still does.
    const exact = (value: number): number => (degrees % 90 ? value : Math.round(value));
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => exact(wave((degrees * Math.PI) / 180)));
    for (let at = 0; at < points.length; at += 3) {
      const [u, v] = [at + ((axis + 1) % 3), at + ((axis + 2) % 3)];
      [points[u], points[v]] = [cos * points[u] - sin * points[v], sin * points[u] + cos * points[v]];
    }
  });
  const [factor, shift] = [(scale?.value ?? 1) / dx, [...(translate?.numbers ?? [0, 0]), 0]];
  for (let at = 0; at < points.length; at++) points[at] = factor * points[at] + shift[at % 3];
}

function section(mesh: Triangles, description: Description, context: ShapeContext): Segments {
  const { min, max } = extentOf(mesh.points);
  const height = description.slice?.number ?? (min[2] + max[2]) / 2;
  const segments = cut(mesh, height);
  if (segments.elements.length) return segments;
  const [at, low, high] = [height, min[2], max[2]].map((cells) => showLength(cells, context.dx));
  return context.fail(
    description.slice ?? description,
    `the plane z = ${at} does not cut ${quote(description.file)}, which spans z = ${low} to ${high}. Give another "slice".`,
  );
}

/** The mesh with its holes closed, and whether it had none. */
function close(mesh: Triangles, rims: Rims, description: Description, context: ShapeContext): [Triangles, boolean] {
  const capped = capHoles(mesh, rims);
  if (cappedArea(capped, mesh.elements.length / 3) < crack) return [capped, true];
  const corner = 3 * rims.edges[0][0];
  context.warn(
    description,
    `${quote(description.file)} is not closed: ${rims.edges.length} edges have no neighbour, one of them at ` +
      `${showPoint([...mesh.points.subarray(corner, corner + 3)], context.dx)}. Its holes were capped, which fills a tube ` +
      'and leaves nothing of a flat sheet. Repair it, or give a "thickness" to make the surface itself the wall.',
  );
  return [capped, false];
}

export async function stlShape(description: Description, context: ShapeContext): Promise<Shape> {
  const axes = context.size.length;
  if (description.slice && axes === 3)
    context.fail(description.slice, 'only a 2D scene cuts a mesh. Remove "slice", or the third size of the domain.');
  const whole = weld(await parseFile(context, description, description.file, readStl));
  place(whole.points, description, context.dx);
  const { min, max } = extentOf(whole.points);
  if (!whole.elements.length || ![...min, ...max].every((value) => Math.abs(value) < furthest)) {
    const span = [min, max].map((corner) => showPoint(corner, context.dx)).join(' to ');
    context.fail(
      description,
      `${quote(description.file)} spans ${span}, which no grid resolves. Check it, and "scale".`,
    );
  }
  const thickness = description.thickness?.number ?? 0;
  const rims = findRims(whole);
  // In 2D, a flat mesh is a drawing, and its rim is the outline.
  const isDrawing = axes === 2 && min[2] === max[2];
  const [surface, closed] =
    thickness || isDrawing ? [whole, isDrawing || !rims.edges.length] : close(whole, rims, description, context);
  const mesh = axes === 3 ? surface : isDrawing ? project(whole, rims.edges) : section(surface, description, context);
  const triangles = axes === 3 ? mesh : extrude(mesh);
  return {
    distance: thickness ? skinOn(triangles, thickness) : enclosedBy(triangles, rims.oriented),
    bounds: {
      min: min.slice(0, axes).map((value) => value - thickness / 2),
      max: max.slice(0, axes).map((value) => value + thickness / 2),
    },
    mesh: { ...mesh, closed },
  };
}
