import type { Case } from '../case.js';

export const membraneCases: Case[] = [];
