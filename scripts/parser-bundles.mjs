import { build } from 'esbuild';

/** The members that server/src/workspace/components/parsers.ts takes from each package. */
const PARSERS = {
  '@vue/compiler-dom': { name: 'vue', members: 'parse, NodeTypes, ErrorCodes' },
  'svelte/compiler': { name: 'svelte', members: 'parse' },
  'angular-html-parser': { name: 'angular', members: 'parse' },
  parse5: { name: 'html', members: 'parse' },
};

/** An esbuild plugin. The server loads each parser from a file of its own, and never from the user's project. */
export const separateParsers = {
  name: 'separate-parsers',
  setup(bundle) {
    bundle.onResolve({ filter: /^[@a-z]/ }, ({ path }) =>
      Object.hasOwn(PARSERS, path)
        ? { path: `./parsers/${PARSERS[path].name}.js`, external: true }
        : undefined,
    );
  },
};

/** Returns the files that went into the bundles. */
export async function writeParsers(folder) {
  const results = await Promise.all(
    Object.entries(PARSERS).map(([specifier, { name, members }]) =>
      build({
        stdin: { contents: `export { ${members} } from '${specifier}';`, resolveDir: '.' },
        outfile: `${folder}/${name}.js`,
        bundle: true,
        platform: 'node',
        target: 'node20',
        // Vue's production build has no words for its errors.
        define: { 'process.env.NODE_ENV': '"development"' },
        minify: true,
        metafile: true,
        logLevel: 'warning',
      }),
    ),
  );
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
