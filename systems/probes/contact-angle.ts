import type { Patch } from '../../components/index.js';
import { defineProbe, z } from '../../src/plugin/index.js';
import type { Point } from '../../src/plugin/index.js';
import { patchesOf, wallDistance } from '../boundary/patches.js';
import { totalOf } from '../host/vectors.js';
import { findBlobs } from './blobs.js';
import { fractionField } from './fields.js';
import { clearance, fewestPoints, fitSurface, meetingCosine, surfacePoints } from './surface-fit.js';

const contactSamples = 64;

/** A face that slips is a plane of symmetry, unless it has an angle of its own. */
const isWetted = ({ wall }: Patch): boolean => Boolean(wall && (!wall.slip || wall.contactAngle));

export const contactAngle = defineProbe({
  type: 'contact-angle',
  summary:
    "In degrees, through the fluid: where the circle or sphere that fits the largest drop's surface meets the wall.",
  options: {
    fluid: z.string(),
    against: z.string().optional().describe('Of three or more fluids: the one on the other side.'),
  },
  create(options, context) {
    const { grid } = context;
    const field = fractionField(context, options.fluid, options);
    const otherField = options.against !== undefined && fractionField(context, options.against, options, 'against');
    const wall = (point: Point): number => wallDistance(grid, patchesOf(context), grid.wrap(point), isWetted);
    return async (host) => {
      const fraction = await host.sample(field);
      const other = otherField ? await host.sample(otherField) : undefined;
      const [blob] = findBlobs(grid, fraction).sort((a, b) => b.cells.length - a.cells.length);
      const all = (blob ? surfacePoints(grid, blob, fraction, other) : []).map((each) => ({
        ...each,
        height: wall(each.point),
      }));
      const [free, low] = [
        all.filter(({ height }) => height > clearance),
        all.filter(({ height }) => height <= clearance),
      ];
      if (free.length < fewestPoints || !low.length) return null;
      const fitted = fitSurface(free);
      const starts = low.filter((_, index) => index % Math.ceil(low.length / contactSamples) === 0);
      const cosines = starts.flatMap(({ point }) => meetingCosine(fitted, wall, point) ?? []);
      return cosines.length ? (Math.acos(totalOf(cosines) / cosines.length) * 180) / Math.PI : null;
    };
  },
});
