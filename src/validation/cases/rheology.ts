import type { Case } from '../case.js';

export const rheologyCases: Case[] = [];
