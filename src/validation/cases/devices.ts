import type { Case } from '../case.js';

export const deviceCases: Case[] = [];
