import { ts } from 'ts-morph';
import { textFact, type FileFacts } from '../../syntax/file-facts';

/** A hidden folder is some tool's. */
const EXAMPLE_FOLDER =
  /(^|\/)(([\w-]+[-_])?(examples?|demos?|samples?)|mocks?(-[\w-]+)?|playground|sandbox|prototypes|experiments|fixtures|benchmarks?|docs?|\.\w[\w-]*)\//;
const EXAMPLE_FILE = /(^|\/)(example|demo)\.[cm]?[jt]sx?$/;
/** What its authors have put aside, and the copies that a file manager or an editor makes. */
const RETIRED_FOLDER = /^_?(archived?|old|deprecated)\//i;
const SPARE_FILE = /( (- )?copy( \(?\d+\)?)?|\.(old|bak|orig))\.\w+$/i;
const COPIED_FOLDER = /(^|\/)_?(vendor(ed|s)?|third[-_]?party|extern)\//;
/** `jquery-3.7.1.js`, but not a migration such as `migrate-1.2.0.js`, which lies elsewhere. */
const COPIED_FILE = /(^|\/)(libs?|js)\/[a-z][\w.]*(-[a-z]\w*)*-v?\d+\.\d+\.\d+\.js$/i;
const GENERATED_PATH = /(^|\/)(_*generated_*|\.gen)\/|[.-](generated|gen|bundle)\.\w+$|_pb\.\w+$/;
const GENERATED_HEADER =
  /@generated|\b(auto-?|code |automatically )generated\b|\bgenerated (by|from|with|using|automatically)\b|\bdo not (edit|modify)\b/i;
/** A library's banner, which minifiers are told to keep, with its version. */
const BANNER = /^\/\*![^]*\bv?\d+\.\d+/;
/** Among the files that a server hands out, a plain comment that starts with a name and a version is one too. */
const SERVED_FOLDER = /(^|\/)(public|static|assets)\//;
const NAMES_A_RELEASE = textFact('names a release', ({ text }) =>
  /^\/\*[\s*]*[\w .-]{2,40} (v|version )\d+\.\d+\.\d/.test(text),
);
/** What bundlers and Emscripten write round the code. */
const BUNDLER_RUNTIME =
  /\b(function __webpack_require__\(|var __commonJS =|parcelRequire =|Module\[["']onRuntimeInitialized)|typeof define ===? ["']function["'] && define\.amd \?/;

/** The last line of what a compiler has written. */
const SOURCE_MAP = /^\/\/# sourceMappingURL=/;

const IS_WRITTEN_BY_TOOL = textFact('is written by a tool', ({ text }) => {
  const header = (ts.getLeadingCommentRanges(text, 0) ?? [])
    .slice(0, 4)
    .map(({ pos, end }) => text.slice(pos, end));
  return (
    header.some((comment) => GENERATED_HEADER.test(comment.slice(0, 300)) || BANNER.test(comment)) ||
    BUNDLER_RUNTIME.test(text) ||
    SOURCE_MAP.test(text.slice(text.trimEnd().lastIndexOf('\n') + 1))
  );
});

/**
 * Whether a file is no part of the product that the project's own people write: an example, a copied-in library,
 * generated code or a bundle. `path` starts at the top of the repository or package.
 */
export function isForeign(facts: FileFacts, source: ts.SourceFile, path: string): boolean {
  // `src/docs/` is a feature, as `src/build/` is.
  const outsideSource = path.replace(/(^|\/)(src|app|lib|server|pages)\/.*/, '$1');
  if (
    [EXAMPLE_FOLDER, EXAMPLE_FILE].some((each) => each.test(outsideSource)) ||
    [COPIED_FOLDER, COPIED_FILE, SPARE_FILE, RETIRED_FOLDER, GENERATED_PATH].some((each) => each.test(path))
  )
    return true;
  return (
    facts.of(IS_WRITTEN_BY_TOOL, source) || (SERVED_FOLDER.test(path) && facts.of(NAMES_A_RELEASE, source))
  );
}
