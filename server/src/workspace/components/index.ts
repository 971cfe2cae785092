import { ts } from 'ts-morph';
import { inlineTemplatesScript, templateScript } from './angular';
import { pageScript } from './html';
import type { Neighbours, Script } from './script-builder';
import { setScriptMap } from './script-map';
import { svelteScript } from './svelte';
import { vueScript } from './vue';

export const NO_NEIGHBOURS: Neighbours = { textOf: () => undefined, sourcesIn: () => [] };

function scriptOf(file: string, text: string, neighbours: Neighbours): Script | undefined {
  if (file.endsWith('.vue')) return vueScript(file, text);
  if (file.endsWith('.svelte')) return svelteScript(text);
  if (/\.html?$/.test(file))
    return templateScript(file, text, neighbours) ?? pageScript(file, text, neighbours);
  return file.endsWith('.ts') ? inlineTemplatesScript(text) : undefined;
}

/** A file that holds markup, as a script for the compiler. Undefined for any other file. */
export function parseComponent(
  file: string,
  text: string,
  neighbours: Neighbours,
): ts.SourceFile | undefined {
  const script = scriptOf(file, text, neighbours);
  if (!script) return undefined;
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.ESNext,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    // Each has a scope of its own, or the names of two pages would clash.
    setExternalModuleIndicator: (source) =>
      Object.assign(source, { externalModuleIndicator: source.endOfFileToken }),
  };
  const source = ts.createSourceFile(file, script.text, options, true, script.kind);
  setScriptMap(source, script.map);
  return source;
}
