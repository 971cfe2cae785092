import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * An esbuild plugin. ts-morph offers the compiler API behind two layers of getters, which took a tenth of
 * a check's time. In the bundle, our imports get a plain object with the members that `folder` uses.
 */
export function flatCompilerApi(folder) {
  const text = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');
  const members = new Set([...text.matchAll(/\bts\.(\w+)/g)].map(([, name]) => name));
  const contents = `
    import * as morph from 'ts-morph';
    export const Project = morph.Project;
    export const ts = { __proto__: morph.ts, ${[...members].map((name) => `${name}: morph.ts.${name}`).join()} };`;
  return {
    name: 'flat-compiler-api',
    setup(build) {
      build.onResolve({ filter: /^ts-morph$/, namespace: 'file' }, ({ path }) => ({
        path,
        namespace: 'flat',
      }));
      build.onLoad({ filter: /.*/, namespace: 'flat' }, () => ({ contents, resolveDir: folder }));
    },
  };
}
