import type { Case } from '../case.js';

export const projectionCases: Case[] = [];
