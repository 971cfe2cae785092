import { readFileSync } from 'node:fs';
import { getLibFiles } from '@ts-morph/common';

const LIBRARIES = /^const libFiles = \[\{$[^]*?^\s*\}\];$/m;

/**
 * An esbuild plugin. More than half of the standard library's text is documentation, which each check would
 * load and scan, and which none reads. The bundle gets the declarations and their licence notices alone.
 */
export const bareLibraries = {
  name: 'bare-libraries',
  setup(build) {
    build.onLoad({ filter: /ts-morph-common\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!LIBRARIES.test(source)) throw new Error(`${path} no longer holds the standard library as it did`);
      const files = getLibFiles().map(({ fileName, text }) => ({
        fileName,
        text: text.replace(/\/\*\*[^]*?\*\/\s*/g, ''),
      }));
      return { contents: source.replace(LIBRARIES, () => `const libFiles = ${JSON.stringify(files)};`) };
    });
  },
};
