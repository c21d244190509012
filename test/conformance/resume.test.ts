import { describe, expect, onTestFinished, test } from 'vitest';
import { prepareScene, Simulation } from '../../src/node.js';
import { captureState, restoreState } from '../../src/scene/state.js';
import { start } from '../support/index.js';
import { subjects } from './subjects.js';

describe.each(subjects)('$name', ({ scene }) => {
  test('continues from a copy of its state', async () => {
    const first = await start(scene);
    await first.advance(7);
    const state = await captureState(first.engine, first.prepared.scene.parameters);
    const prepared = await prepareScene(scene, { backend: 'wasm' });
    const second = await Simulation.create(prepared, 1, (engine) =>
      restoreState(engine, prepared.scene.parameters, state),
    );
    onTestFinished(() => second.dispose());
    for (const simulation of [first, second]) await simulation.advance(6);
    expect(await second.frame(['velocity', 'pressure'])).toEqual(await first.frame(['velocity', 'pressure']));
  });
});
