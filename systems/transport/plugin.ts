import { definePlugin } from '../../src/plugin/index.js';

export const transportModels = definePlugin({});
