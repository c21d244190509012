import type { Case } from '../case.js';
import { powerLawCases } from './power-law.js';
import { viscoelasticCases } from './viscoelastic.js';
import { viscoplasticCases } from './viscoplastic.js';

export const rheologyCases: Case[] = [...powerLawCases, ...viscoplasticCases, ...viscoelasticCases];
