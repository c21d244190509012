import type { Case } from '../case.js';

export const colorCases: Case[] = [];
