import * as z from 'zod';
import { quote } from '../engine/index.js';
import { quantity, significant, vector } from '../units/index.js';
import { parseFile } from './file.js';
import { readImage } from './formats/image.js';
import type { Picture } from './formats/picture.js';
import { isNpy, readNpy, readRaw } from './formats/raw.js';
import { countVoxels, sampleTypes } from './formats/samples.js';
import type { SampleType, Volume } from './formats/samples.js';
import { maskShape } from './mask.js';
import type { Mask } from './mask.js';
import type { Shape, ShapeContext } from './shape.js';

const count = quantity('number', { least: 0, whole: true });
const length = quantity('length', { above: 0 });

const sharedKeys = {
  values: z
    .array(quantity('number'))
    .min(1)
    .optional()
    .describe('The labels that are inside, in place of a threshold.'),
  invert: z.boolean().default(false).describe('Swaps inside and outside.'),
  spacing: z
    .union([length, vector('length', { above: 0 })])
    .optional()
    .describe('The size of a voxel, or one for each axis. Without it, the file fills a domain of its proportions.'),
  translate: vector('length').optional().describe('Where its lowest corner lies.'),
  flip: z
    .array(z.enum(['x', 'y', 'z']))
    .default([])
    .describe('Mirrors it along these axes.'),
  layer: count.optional().describe('The one layer of a stack to use, from 0.'),
};

export const imageSchema = z
  .strictObject({
    type: z.literal('image'),
    file: z
      .union([z.string(), z.array(z.string()).min(1)])
      .describe('PNG, BMP or TIFF, relative to the scene. A list, or the pages of a TIFF, stack up along z.'),
    numbers: z.array(count).length(2).optional().describe('The first and last number to put for ### in "file".'),
    threshold: quantity('number').optional().describe('Darker is inside. By default, midway between the extremes.'),
    ...sharedKeys,
  })
  .describe('The dark part of a picture, upright as you see it.');

export const rawSchema = z
  .strictObject({
    type: z.literal('raw'),
    file: z.string().describe('Bare voxels with x running fastest, or npy shaped (nz,) ny, nx. Relative to the scene.'),
    size: z.array(count).min(2).max(3).optional().describe("Voxels along x, y and z: the domain's cells unless given."),
    dtype: z
      .enum(Object.keys(sampleTypes) as SampleType[])
      .optional()
      .describe('uint8 unless given.'),
    endian: z.enum(['little', 'big']).optional().describe('little unless given.'),
    header: count.optional().describe('Bytes to skip at the start.'),
    threshold: quantity('number').optional().describe('Greater is inside. By default, all but 0 is.'),
    ...sharedKeys,
  })
  .describe('The voxels of an array that are not 0.');

type ImageDescription = z.output<typeof imageSchema>;
type RawDescription = z.output<typeof rawSchema>;
type VoxelDescription = ImageDescription | RawDescription;

/** Layers along z. `usual` tells which values are inside when the scene names no labels. */
interface Stack {
  readonly size: readonly number[];
  layer(z: number): { values: ArrayLike<number>; start: number };
  usual(value: number): boolean;
}

const mostFiles = 100_000;

function fileNames(description: ImageDescription, context: ShapeContext): readonly string[] {
  const { file, numbers } = description;
  if (!numbers) return [file].flat();
  const [first, last] = numbers.map(({ value }) => value);
  if (typeof file !== 'string' || !file.includes('#'))
    return context.fail(numbers, 'the file has no place for a number. Write it like "slice###.png".');
  if (last < first || last - first >= mostFiles)
    context.fail(numbers, `give the lower number first, and at most ${mostFiles} files.`);
  return Array.from({ length: last - first + 1 }, (_, each) =>
    file.replace(/#+(?=[^#]*$)/, (digits) => String(first + each).padStart(digits.length, '0')),
  );
}

function midway(pictures: readonly Picture[]): number {
  let [darkest, lightest] = [Infinity, -Infinity];
  for (const { values } of pictures) {
    for (let pixel = 0; pixel < values.length; pixel++) {
      if (values[pixel] < darkest) darkest = values[pixel];
      if (values[pixel] > lightest) lightest = values[pixel];
    }
  }
  return darkest < lightest ? (darkest + lightest) / 2 : pictures[0].white / 2;
}

async function imageStack(description: ImageDescription, context: ShapeContext): Promise<Stack> {
  const pictures: Picture[] = [];
  const kind = ({ width, height, white }: Picture): string => `${width} × ${height} pixels with white at ${white}`;
  for (const file of fileNames(description, context)) {
    await parseFile(context, description, file, async (bytes) => {
      for (const page of await readImage(bytes)) {
        countVoxels([page.width, page.height, pictures.push(page)]);
        if (kind(page) !== kind(pictures[0]))
          throw new SyntaxError(`it has ${kind(page)}, but the first layer has ${kind(pictures[0])}. Save them alike.`);
      }
    });
  }
  const threshold = description.threshold?.value ?? midway(pictures);
  return {
    size: [pictures[0].width, pictures[0].height, pictures.length],
    layer: (z) => ({ values: pictures[z].values, start: 0 }),
    usual: (value) => value < threshold,
  };
}

function readVolume(bytes: Uint8Array, description: RawDescription, context: ShapeContext): Volume {
  const { dtype = 'uint8', endian, header } = description;
  const size = description.size?.map(({ value }) => value);
  if (!isNpy(bytes)) {
    const layout = { size: size ?? context.size, dtype, littleEndian: endian !== 'big', header: header?.value ?? 0 };
    return readRaw(bytes, layout, 'Give its "size", "dtype" and "header".');
  }
  const volume = readNpy(bytes);
  if (size && volume.size.some((side, axis) => side !== (size[axis] ?? 1)))
    throw new SyntaxError(
      `it has ${volume.size.join(' × ')} voxels along x, y and z. Remove "size": npy gives its own.`,
    );
  return volume;
}

async function rawStack(description: RawDescription, context: ShapeContext): Promise<Stack> {
  const read = (bytes: Uint8Array): Volume => readVolume(bytes, description, context);
  const { size, values } = await parseFile(context, description, description.file, read);
  const threshold = description.threshold?.value;
  return {
    size,
    layer: (z) => ({ values, start: z * size[0] * size[1] }),
    usual: (value) => (threshold === undefined ? value !== 0 : value > threshold),
  };
}

function maskOf(stack: Stack, description: VoxelDescription, context: ShapeContext): Mask {
  const { layer, invert, flip, type } = description;
  const [width, height, depth] = stack.size;
  const name = quote([description.file].flat()[0]);
  if (layer ? layer.value >= depth : depth > 1 && context.size.length === 2)
    context.fail(layer ?? description, `${name} has ${depth} layers. Choose a "layer" from 0 to ${depth - 1}.`);
  const labels = description.values?.map(({ value }) => value);
  const isInside = labels ? (value: number) => labels.includes(value) : stack.usual;
  // A picture's first row is its top.
  const [flipX, flipY, flipZ] = [flip.includes('x'), flip.includes('y') !== (type === 'image'), flip.includes('z')];
  const size = [width, height, layer ? 1 : depth];
  const inside = new Uint8Array(countVoxels(size));
  let total = 0;
  for (let z = 0, index = 0; z < size[2]; z++) {
    const { values, start } = stack.layer(layer?.value ?? (flipZ ? depth - 1 - z : z));
    for (let y = 0; y < height; y++) {
      const row = start + width * (flipY ? height - 1 - y : y);
      for (let x = 0; x < width; x++) {
        const value = values[row + (flipX ? width - 1 - x : x)];
        if (Number.isNaN(value))
          context.fail(description, `${name} holds NaN. Replace it, or check the kind of number.`);
        total += inside[index++] = Number(isInside(value) !== invert);
      }
    }
  }
  if (!total || total === inside.length)
    context.warn(
      description,
      `${total ? 'all' : 'none'} of ${name} is inside. Check "threshold", "values" and "invert".`,
    );
  return { size, inside };
}

/** The size of a voxel along each axis that the file has, in cells. */
function spacingOf({ size }: Mask, description: VoxelDescription, context: ShapeContext): number[] {
  const { spacing, translate } = description;
  const sides = context.size.slice(0, size[2] > 1 ? 3 : 2);
  if (spacing) return sides.map((_, axis) => ('numbers' in spacing ? spacing.numbers[axis] : spacing.number));
  if (!translate && sides.every((side, axis) => side * size[0] === sides[0] * size[axis]))
    return sides.map((side, axis) => side / size[axis]);
  if (!translate || context.dx !== 1) {
    context.warn(
      description,
      `each of its ${size.slice(0, sides.length).join(' × ')} voxels was taken for one of the ${sides.join(' × ')} cells. ` +
        'Give "spacing", the size of a voxel.',
    );
  }
  return sides.map(() => 1);
}

export async function voxelShape(description: VoxelDescription, context: ShapeContext): Promise<Shape> {
  if (description.values && description.threshold)
    context.fail(description.threshold, '"values" already says what is inside. Remove one of the two.');
  const stack = await (description.type === 'image'
    ? imageStack(description, context)
    : rawStack(description, context));
  const mask = maskOf(stack, description, context);
  const spacing = spacingOf(mask, description, context);
  const finest = Math.min(...spacing);
  if (finest < 0.999) {
    context.warn(
      description,
      `a cell is ${significant(1 / finest, 3)} voxels wide, so walls and gaps thinner than a cell may be lost. ` +
        'Use one cell for each voxel to keep them.',
    );
  }
  return maskShape(mask, spacing, description.translate?.numbers ?? [0, 0, 0], context.size);
}
