import { definePlugin } from '../../src/plugin/index.js';
import { allenCahnProjection } from '../models/allen-cahn-projection.js';
import { allenCahn } from '../models/allen-cahn.js';
import { indexFunction } from '../models/index-function.js';
import { projection } from '../models/projection.js';
import { watchTopology } from '../probes/topology.js';

export const projectionModels = definePlugin({
  models: [allenCahnProjection, projection, allenCahn, indexFunction],
  setup: watchTopology,
});
