import type { Scene, SimulationOptions } from '../node.js';
import { simulate, withinShare } from './case.js';
import type { Check } from './case.js';
import { variantOf } from './variants.js';

/** The perimeter of the circle with the area inside the contour ½, over that contour's length. By marching squares. */
export function circularity(fraction: ArrayLike<number>, [columns, rows]: readonly number[]): number {
  let [area, perimeter] = [0, 0];
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  for (let y = 0; y < rows - 1; y++) {
    for (let x = 0; x < columns - 1; x++) {
      if (Math.abs(fraction[y * columns + x] - 0.5) > 0.499) continue;
      const values = corners.map(([right, up]) => fraction[(y + up) * columns + x + right] - 0.5);
      const crossings = corners.flatMap((from, side) => {
        const [to, here, next] = [corners[(side + 1) % 4], values[side], values[(side + 1) % 4]];
        const point = from.map((value, axis) => [x, y][axis] + value + ((to[axis] - value) * here) / (here - next));
        return here > 0 === next > 0 ? [] : [{ point, leaving: here > 0 }];
      });
      crossings.forEach(({ point: [x0, y0], leaving }, index) => {
        if (!leaving) return;
        const [x1, y1] = crossings[(index + 1) % crossings.length].point;
        area += (x0 * y1 - x1 * y0) / 2;
        perimeter += Math.hypot(x1 - x0, y1 - y0);
      });
    }
  }
  return (2 * Math.sqrt(Math.PI * area)) / perimeter;
}

export interface Rise {
  readonly leastCircularity: number;
  readonly greatestSpeed: number;
  readonly height: number;
}

/** Against the figures of Hysing and others (2009) for their first case. */
export const hysingChecks = (rise: Rise, shapeShare: number, speedShare: number): Check[] => [
  withinShare('centroid height at t = 3', rise.height, 1.081, shapeShare),
  withinShare('least circularity', rise.leastCircularity, 0.9013, shapeShare),
  withinShare('greatest rise velocity', rise.greatestSpeed, 0.2417, speedShare),
];

export async function risingBubble(model: Scene['model'], cells: number, options: SimulationOptions): Promise<Rise> {
  const scene = await variantOf('rising-bubble', { model, output: { probesEvery: 0.05 } });
  return simulate(scene, { ...options, set: { cells } }, async (simulation) => {
    const rise = { leastCircularity: 1, greatestSpeed: 0, height: 0 };
    simulation.consume(simulation.probes$, async ({ probes }) => {
      const { centroid, velocity } = probes.bubble as Record<string, number[]>;
      const { values } = await simulation.field('fraction.gas');
      rise.leastCircularity = Math.min(rise.leastCircularity, circularity(values, simulation.world.grid.size));
      rise.greatestSpeed = Math.max(rise.greatestSpeed, velocity[1]);
      rise.height = centroid[1];
    });
    await simulation.run();
    return rise;
  });
}
