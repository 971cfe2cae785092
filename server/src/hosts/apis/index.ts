import type { Behaviour } from '../model/behaviour';
import { CONTROL } from './control';
import { HARMLESS } from './harmless';
import { THROWERS } from './throwers';

/** The first row that matches wins. */
export const BEHAVIOURS: readonly Behaviour[] = [...THROWERS, ...CONTROL, ...HARMLESS];
