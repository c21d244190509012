import { definePlugin } from '../../src/plugin/index.js';
import { junction } from '../probes/junction.js';

export const jets = definePlugin({ probes: [junction] });
