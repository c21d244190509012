import type { Case } from '../case.js';

export const frontCases: Case[] = [];
