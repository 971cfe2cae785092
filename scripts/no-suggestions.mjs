import { readFileSync } from 'node:fs';

const SUGGESTING = /^function getSpellingSuggestion\(.*\) \{$/m;

/**
 * An esbuild plugin. For each name that it cannot find, the compiler looks for the nearest spelling among all others.
 * Where types are not installed that is much of its work, and Bugproof never shows a suggestion.
 */
export const noSuggestions = {
  name: 'no-suggestions',
  setup(build) {
    build.onLoad({ filter: /@ts-morph[/\\]common[/\\]dist[/\\]typescript\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!SUGGESTING.test(source)) throw new Error(`${path} no longer suggests spellings as it did`);
      return { contents: source.replace(SUGGESTING, '$& return undefined;') };
    });
  },
};
