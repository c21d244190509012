import { range } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate } from '../case.js';
import type { Case } from '../case.js';
import type { Values } from '../measure.js';
import { restingDrop, vortex } from '../scenes.js';

type Start = 'equilibrium' | 'smooth';
type Collision = 'bgk' | 'trt' | 'mrt' | 'central-moments';

/** A field at the start and after each of some intervals. */
export function history(
  scene: Scene,
  options: SimulationOptions,
  name: string,
  count: number,
  interval = 1,
): Promise<Values[]> {
  return simulate(scene, options, (simulation) =>
    inTurn(range(count + 1), async (sample) => {
      if (sample) await simulation.advance(interval);
      return (await simulation.field(name)).values;
    }),
  );
}

/** The largest second difference in time, over 4: the amplitude of what alternates from step to step. */
export const oscillation = (series: readonly number[]): number =>
  Math.max(...series.slice(2).map((value, step) => Math.abs(value - 2 * series[step + 1] + series[step]))) / 4;

/** How many times less the vortex's velocity oscillates from step to step after a smooth start, in the worst cell. */
export async function vortexGain(collision: Collision, side: number, options: SimulationOptions): Promise<number> {
  const [rough, smooth] = await inTurn<Start, number>(['equilibrium', 'smooth'], async (start) => {
    const scene = vortex({ type: 'single-phase', collision, start }, side, 0.02, 0.01, 40);
    const frames = await history(scene, options, 'velocity', 40);
    return Math.max(...frames[0].map((_, entry) => oscillation(frames.map((values) => values[entry]))));
  });
  return rough / smooth;
}

/** The furthest that the pressure jump across a resting drop gets from Laplace's, over that, while sound would ring. */
export async function laplaceSwing(start: Start, radius: number, options: SimulationOptions): Promise<number> {
  const tension = 0.01;
  const scene = restingDrop({ type: 'color-gradient', start }, 2, radius, tension);
  const side = scene.domain.size[0] as number;
  const frames = await history(scene, options, 'pressure', side, 4);
  const jumps = frames.map((pressure) => pressure[(side / 2) * (side + 1)] - pressure[0]);
  return Math.max(...jumps.map((jump) => Math.abs((jump * radius) / tension - 1)));
}

export const startCases: Case[] = [
  {
    name: 'smooth-vortex',
    summary: 'The first 40 steps of the decaying vortex on 64² cells, from a smooth start and from equilibrium',
    source: 'Bellotti 2024, §5.1.2',
    run: (options) =>
      inTurn(['bgk', 'trt', 'mrt', 'central-moments'] as const, async (collision) =>
        atLeast(`${collision}: cut in step-to-step oscillation`, await vortexGain(collision, 64, options), 10),
      ),
  },
  {
    name: 'smooth-drop',
    summary: 'The pressure jump across a resting drop of radius 32, from step 0 on',
    source: "Laplace's law",
    run: async (options) => [atMost('largest relative error', await laplaceSwing('smooth', 32, options), 0.02)],
  },
];
