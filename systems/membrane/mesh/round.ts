import { range } from '../../../src/plugin/index.js';
import type { Point } from '../../../src/plugin/index.js';
import { between, inner, meanOf, separation, totalOf, unit } from '../../host/vectors.js';
import { areaVector, pointTable } from './surface.js';
import type { Surface } from './surface.js';

const ringThrough = (points: readonly Point[]): Surface => ({
  points,
  elements: points.map((_, point) => [point, (point + 1) % points.length]),
});

export const circle = (count: number): Surface =>
  ringThrough(range(count).map((point) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * point) / count))));

/** Points at equal distances along a closed line. */
export function resample(line: readonly Point[], count: number): Surface {
  const next = (point: number): Point => line[(point + 1) % line.length];
  const lengths = line.map((from, point) => separation(from, next(point)));
  const total = totalOf(lengths);
  let [segment, passed] = [0, 0];
  return ringThrough(
    range(count).map((point) => {
      const along = (total * point) / count;
      while (passed + lengths[segment] <= along) passed += lengths[segment++];
      return between(line[segment], next(segment), (along - passed) / lengths[segment]);
    }),
  );
}

function icosahedron(): Surface {
  const golden = (1 + Math.sqrt(5)) / 2;
  const points = range(12).map((point) => {
    const parts = [0, point & 1 ? 1 : -1, point & 2 ? golden : -golden];
    return range(3).map((axis) => parts[(axis + (point >> 2)) % 3] / Math.hypot(1, golden));
  });
  const neighbors = (a: number): number[] => range(12).filter((b) => b !== a && inner(points[a], points[b]) > 0);
  const elements = range(12)
    .flatMap((a) => neighbors(a).flatMap((b) => neighbors(b).map((c) => [a, b, c])))
    .filter(([a, b, c]) => a < b && a < c && neighbors(a).includes(c))
    .filter((face) => {
      const corners = face.map((point) => points[point]);
      return inner(areaVector(corners), meanOf(corners)) > 0;
    });
  return { points, elements };
}

/** The unit sphere, with each edge of an icosahedron cut into `parts`: 10 parts² + 2 points. */
export function geodesicSphere(parts: number): Surface {
  const coarse = icosahedron();
  const { points, numberOf } = pointTable();
  const edgeAngle = Math.atan(2);
  const elements = coarse.elements.flatMap((face) => {
    const at = (i: number, j: number): number => {
      const counts = [parts - i - j, i, j];
      const key = face.flatMap((corner, each) => (counts[each] ? `${corner}:${counts[each]}` : [])).sort();
      return numberOf(key.join(), () => {
        // Sines cut the edges into equal arcs.
        const weights = counts.map((count) => Math.sin((edgeAngle * count) / parts));
        const point = range(3).map((axis) =>
          inner(
            weights,
            face.map((corner) => coarse.points[corner][axis]),
          ),
        );
        return unit(point);
      });
    };
    return range(parts).flatMap((i) =>
      range(parts - i).flatMap((j) => [
        [at(i, j), at(i + 1, j), at(i, j + 1)],
        ...(i + j < parts - 1 ? [[at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]] : []),
      ]),
    );
  });
  return { points, elements };
}
