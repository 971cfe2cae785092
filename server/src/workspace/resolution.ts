import { ts } from 'ts-morph';
import { isInstalledPath } from './paths';

/** The compiler resolves no import to a component. It does look for this name, which would declare one. */
const DECLARATION_OF_COMPONENT = /\.d\.(vue|svelte)\.ts$/;

/** The file that must exist for the compiler to be told that this one does. */
export function fileBehind(path: string): string {
  return isInstalledPath(path) ? path : path.replace(DECLARATION_OF_COMPONENT, '.$1');
}

/** A resolution that leads to a component's declaration leads to the component. */
export function leadingToComponent(
  found: ts.ResolvedModuleWithFailedLookupLocations,
): ts.ResolvedModuleWithFailedLookupLocations {
  const { resolvedModule: module } = found;
  const resolvedFileName = module && fileBehind(module.resolvedFileName);
  if (!resolvedFileName || resolvedFileName === module.resolvedFileName) return found;
  return { ...found, resolvedModule: { ...module, resolvedFileName, extension: ts.Extension.Ts } };
}
