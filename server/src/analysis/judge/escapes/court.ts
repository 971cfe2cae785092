import type { ts } from 'ts-morph';
import type { Packages } from '../../../workspace/packages';
import type { Code } from '../../resolve/code';
import type { Resolver } from '../../resolve/resolver';
import type { Frame } from '../../resolve/value';
import type { Solver } from '../../solve/solver';
import { scopeOf, type Scope } from '../../solve/values';
import type { Linker } from '../../summarise/linker';
import type { Unit } from '../../syntax/units';
import type { Entries } from '../entries/entries';
import type { Programs } from '../programs/programs';

/** All that the judge consults. */
export interface Court {
  code: Code;
  resolver: Resolver;
  packages: Packages;
  linker: Linker;
  solver: Solver;
  programs: Programs;
  entries: Entries;
}

export function scopeOfUnit({ linker }: Court, unit: Unit, frame?: Frame): Scope {
  return scopeOf(linker, linker.instanceOf(unit, frame));
}

export function nodeIn({ linker }: Court, { unit }: { unit: string }, site: number): ts.Node {
  return linker.nodeAt(unit, site);
}
