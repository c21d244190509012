import { definePlugin } from '../../src/plugin/index.js';
import { cahnHilliard } from '../models/cahn-hilliard.js';
import { freeEnergy } from '../models/free-energy.js';
import { leeBinary } from '../models/lee-binary.js';
import { leeFischer } from '../models/lee-fischer.js';

export const diffuseModels = definePlugin({ models: [cahnHilliard, freeEnergy, leeBinary, leeFischer] });
