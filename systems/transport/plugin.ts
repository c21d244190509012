import { InitialDensity, InitialTemperature } from '../../components/index.js';
import { definePlugin } from '../../src/plugin/index.js';
import { checkModelHasUsed, checkStartingValues } from '../liquid-vapor/entities.js';
import { conservativeLevelSet } from '../models/conservative-level-set.js';
import { shanChen } from '../models/shan-chen.js';
import { thermalVanDerWaals } from '../models/thermal-van-der-waals.js';
import { transport } from '../models/transport.js';

export const transportModels = definePlugin({
  components: [InitialTemperature, InitialDensity],
  models: [transport, conservativeLevelSet, shanChen, thermalVanDerWaals],
  check: checkStartingValues,
  setup: checkModelHasUsed,
});
