import { volumeOf, wholeBox } from './box.js';
import type { Box } from './box.js';
import type { Grid } from './domain.js';
import { InputError } from './errors.js';

/** Whether sweeps will visit the cell with this centre. */
export type Openness = (center: readonly number[]) => boolean;

/** Indices into a grid's arrays have 32 bits. */
export const mostCells = 2 ** 30;

const leastThickness = 2;
/** A cut across x shortens the rows that vectors run along, so it must save more surface than one across y or z. */
const preferenceForX = 0.6;
/** A solid cell takes memory but no time. */
const solidWeight = 0.02;
const samplesPerCut = 2 ** 17;
/** Roberts's (2018) sequence, which covers a square evenly for any number of points. */
const strides = [0.7548776662466927, 0.5698402909980532];

const partsAlong = (side: number): number => Math.max(1, Math.floor(side / leastThickness));
const capacityOf = (size: readonly number[]): number => size.reduce((product, side) => product * partsAlong(side), 1);

/** The mean work in a cell of each layer across an axis. */
function layerWeights(box: Box, axis: number, isOpen: Openness): number[] {
  const { first, size } = box;
  const others = [...size.keys()].filter((each) => each !== axis);
  const area = volumeOf(box) / size[axis];
  const samples = Math.min(area, Math.ceil(samplesPerCut / size[axis]));
  const center = first.map(() => 0);
  return Array.from({ length: size[axis] }, (_, layer) => {
    let weight = 0;
    center[axis] = first[axis] + layer + 0.5;
    for (let sample = 0; sample < samples; sample++) {
      others.forEach((other, order) => {
        const spread = (((layer * samples + sample) * strides[order]) % 1) * size[other];
        const counted = order ? sample / size[others[0]] : sample % size[other];
        center[other] = first[other] + Math.floor(samples < area ? spread : counted) + 0.5;
      });
      weight += isOpen(center) ? 1 : solidWeight;
    }
    return weight / samples;
  });
}

/** The number of layers that hold this share of the weight. */
function layersHolding(weights: readonly number[], share: number): number {
  let left = share * weights.reduce((total, weight) => total + weight);
  return weights.findIndex((weight) => (left -= weight) < -weight / 2);
}

/** One rank's block, by recursive bisection (Berger and Bokhari 1987). None if the box is too small. */
export function blockOf(box: Box, rank: number, count: number, isOpen?: Openness): Box | undefined {
  if (count === 1) return box;
  const { first, size } = box;
  const lengths = size.map((side, axis) => (partsAlong(side) < 2 ? 0 : axis ? side : preferenceForX * side));
  const axis = lengths.lastIndexOf(Math.max(...lengths));
  const lower = count >> 1;
  const [least, spared] = [lower, count - lower].map(
    (ranks) => leastThickness * Math.ceil(ranks / capacityOf(size.with(axis, 1))),
  );
  if (least + spared > size[axis]) return undefined;
  const even = isOpen ? layersHolding(layerWeights(box, axis, isOpen), lower / count) : (size[axis] * lower) / count;
  const cut = Math.max(least, Math.min(size[axis] - spared, even < 0 ? Infinity : Math.round(even)));
  if (rank < lower) return blockOf({ first, size: size.with(axis, cut) }, rank, lower, isOpen);
  const upper = { first: first.with(axis, first[axis] + cut), size: size.with(axis, size[axis] - cut) };
  return blockOf(upper, rank - lower, count - lower, isOpen);
}

/** Gives each rank a block with about as many open cells. */
export function decompose(grid: Grid, isOpen?: Openness): void {
  const { ranks, size } = grid;
  const blocks = ranks.gather(blockOf(wholeBox(size), ranks.rank, ranks.count, isOpen));
  if (!blocks.every((block) => block !== undefined))
    throw new InputError(
      `${size.join(' × ')} cells are too few for ${ranks.count} ranks, whose blocks must be ${leastThickness} cells thick. Use fewer ranks.`,
    );
  const largest = Math.max(...blocks.map(volumeOf));
  if (largest > mostCells)
    throw new InputError(
      `One rank would have ${largest} cells, more than it can index (${mostCells}). Use more ranks.`,
    );
  grid.blocks = blocks;
}
