import type { Case } from '../case.js';
import { acrossModels } from '../diffuse/across-models.js';
import { binaryCases } from '../diffuse/binary.js';
import { leeCases } from '../diffuse/lee.js';

export const diffuseCases: Case[] = [...binaryCases, ...leeCases, ...acrossModels];
