import { Front } from '../../components/index.js';
import { definePlugin } from '../../src/plugin/index.js';
import { frontTracking } from '../models/front-tracking.js';
import { checkFronts, separateFronts } from './entities.js';
import { formulaTimeStep } from './motion.js';
import { frontProbe } from './probe.js';

export const fronts = definePlugin({
  components: [Front],
  models: [frontTracking],
  probes: [frontProbe],
  check: checkFronts,
  timeStep: (context) =>
    formulaTimeStep(
      context,
      context.world.all(Front).flatMap(({ velocity }) => velocity ?? []),
    ),
  async setup(context) {
    context.addSystem(...(await separateFronts(context)));
  },
});
