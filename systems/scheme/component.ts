import { defineComponent, quantity, schemeSchema } from '../../src/plugin/index.js';

export const LatticeScheme = defineComponent({
  name: 'scheme',
  schema: schemeSchema
    .safeExtend({
      initial: quantity('number', { varies: 'everywhere' }).describe(
        "The scalar at the start: inside the entity's shape, or everywhere without one.",
      ),
    })
    .describe('A scalar that a linear lattice scheme carries, given as for `meniscus analyze`.'),
});
