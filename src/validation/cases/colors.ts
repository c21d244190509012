import type { Case } from '../case.js';
import { densityRatioCases } from './density-ratios.js';
import { stabilityCases } from './stability.js';
import { threeFluidCases } from './three-fluids.js';

export const colorCases: Case[] = [...threeFluidCases, ...densityRatioCases, ...stabilityCases];
