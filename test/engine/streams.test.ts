import { map, of } from 'rxjs';
import { expect, test } from 'vitest';
import { start } from '../support/index.js';

const pushed = {
  units: 'lattice',
  precision: 'f64',
  params: { push: 1e-5, side: 4 },
  domain: { size: ['side', 3], periodic: ['x', 'y'] },
  fluids: { water: { density: 1, viscosity: 0.1 } },
  force: ['push * side / 4', 0],
  probes: { here: { type: 'point', position: [1, 1] } },
  run: { steps: 25 },
  output: { every: 10, fields: ['velocity'] },
};

test('frames and probes come at their interval, and at the first and last step', async () => {
  const simulation = await start(pushed);
  const [frames, speeds] = [[], []];
  simulation.frames$.subscribe(({ step }) => frames.push(step));
  simulation.probes$.subscribe(({ probes }) => speeds.push(probes.here.velocity[0]));
  expect((await simulation.run()).stopped).toBe('steps');
  expect(frames).toEqual([0, 10, 20, 25]);
  speeds.forEach((speed, index) => expect(speed).toBeCloseTo(1e-5 * frames[index], 15));
});

test('a parameter follows a stream that is fed by a probe', async () => {
  const simulation = await start(pushed);
  simulation.drive('push', simulation.probes$.pipe(map(({ probes }) => (probes.here.velocity[0] > 0.5e-4 ? 0 : 1e-5))));
  // The force stops after ten steps, of which the first counts half.
  expect((await simulation.run()).probes.here.velocity[0]).toBeCloseTo(9.5e-5, 15);
});

test('a parameter that cannot change is refused', async () => {
  const simulation = await start(pushed);
  expect(() => simulation.set('side', 8)).toThrow(/shapes the start/);
  expect(() => simulation.set('pusj', 8)).toThrow(/Did you mean "push"/);
  simulation.drive('push', of('fast'));
  await expect(simulation.run()).rejects.toThrow(/Cannot set "push"/);
});

test('a slow consumer holds the run back', async () => {
  const simulation = await start(pushed);
  const lags = [];
  simulation.consume(simulation.frames$, async ({ step }) => {
    await new Promise((resolve) => setTimeout(resolve, 20));
    lags.push(simulation.instant.step - step);
  });
  await simulation.run();
  expect(lags).toEqual([0, 0, 0, 0]);
});

test("a system's events carry the step", async () => {
  const bell = { name: 'bell', kind: 'host', phase: 'prepare', run: (host) => host.emit({ type: 'ring' }) };
  const simulation = await start(pushed, { plugins: [{ setup: (context) => context.addSystem(bell) }] });
  const heard = [];
  simulation.events$.subscribe((event) => heard.push(event));
  await simulation.advance(2);
  expect(heard).toEqual([0, 1].map((step) => ({ type: 'ring', step, time: step })));
});
