import type { Behaviour } from '../model/behaviour';
import { CONTROL } from './control';
import { HARMLESS } from './harmless';
import { IO } from './io';
import { THROWERS } from './throwers';

/** The first row that matches wins. */
export const BEHAVIOURS: readonly Behaviour[] = [...THROWERS, ...CONTROL, ...HARMLESS, ...IO].map(
  withTrigger,
);

/** A row that names a failure and no trigger is about the world outside. */
export function withTrigger(row: Behaviour): Behaviour {
  return row.throws || row.rejects ? { trigger: 'environment', ...row } : row;
}
