import type { Case } from '../case.js';

export const schemeCases: Case[] = [];
