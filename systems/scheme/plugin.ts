import { definePlugin } from '../../src/plugin/index.js';
import { LatticeScheme } from './component.js';
import { transportScalar } from './transport.js';

export const schemes = definePlugin({
  components: [LatticeScheme],
  setup(context) {
    for (const entity of context.world.query(LatticeScheme)) context.addSystem(...transportScalar(context, entity));
  },
});
