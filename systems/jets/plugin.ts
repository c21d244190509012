import { definePlugin } from '../../src/plugin/index.js';
import { junction } from '../probes/junction.js';
import { fragments } from './fragments.js';
import { jet } from './jet.js';

export const jets = definePlugin({ probes: [jet, fragments, junction] });
