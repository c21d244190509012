import type { Case } from '../case.js';

export const diffuseCases: Case[] = [];
