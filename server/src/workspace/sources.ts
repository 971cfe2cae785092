import { Project as MorphProject, ts } from 'ts-morph';
import { cached } from './collections';
import { isTooDeep } from './limits';
import { isInstalledPath } from './paths';

/** With its index and its summaries, source takes about a hundred times its text in memory. */
const MAX_IDLE_CHARACTERS = 5_000_000;

/** One version of a project. */
export interface Loaded {
  program: ts.Program;
  ownSources: readonly ts.SourceFile[];
}

export function isOwnSource(source: ts.SourceFile): boolean {
  return !source.isDeclarationFile && !isInstalledPath(source.fileName);
}

interface Parsed {
  text: string;
  source: ts.SourceFile | undefined;
  forget: () => void;
}

/**
 * The scripts of the workspace, parsed once for all projects that read them alike. In a monorepo most projects import
 * the others' source, and whatever depends on a file's text alone is kept with its tree.
 */
export class Sources {
  private readonly registry = ts.createDocumentRegistry();
  private readonly morphs = new Map<string, MorphProject>();
  private readonly parsed = new Map<string, Parsed>();

  /** Gives a file's tree for these options, or undefined if it is nested too deeply. */
  parserFor(options: ts.CompilerOptions): (file: string, text: string) => ts.SourceFile | undefined {
    // The compiler knows which options a tree depends on. It counts where `paths` begin too, which only imports do.
    const settings = this.registry.getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
    const morph = cached(this.morphs, settings, () => createMorph(options));
    return (file, text) => {
      const key = `${settings} ${file}`;
      const earlier = this.parsed.get(key);
      this.parsed.delete(key);
      if (earlier?.text !== text) earlier?.forget();
      const parsed = earlier?.text === text ? earlier : parse(morph, file, text);
      this.parsed.set(key, parsed);
      return parsed.source;
    };
  }

  /** Of the files that this program does not hold, drops the least recently used. Other programs keep their own hold. */
  trim(program: ts.Program): void {
    let idle = 0;
    for (const [key, { text, source, forget }] of [...this.parsed].reverse()) {
      const isHeld = source !== undefined && program.getSourceFile(source.fileName) === source;
      if (isHeld || (idle += text.length) <= MAX_IDLE_CHARACTERS) continue;
      this.parsed.delete(key);
      forget();
    }
  }
}

function parse(morph: MorphProject, file: string, text: string): Parsed {
  const wrapper = morph.createSourceFile(file, text);
  const source = wrapper.compilerNode;
  return { text, source: isTooDeep(source) ? undefined : source, forget: () => wrapper.forget() };
}

/**
 * Doc comments are a good part of the time that parsing takes, and hold types only in JavaScript.
 * ts-morph has no option for that, but hands its target to the parser, which takes options in that place.
 */
function createMorph(options: ts.CompilerOptions): MorphProject {
  const parsing: ts.CreateSourceFileOptions = {
    languageVersion: options.target ?? ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
  };
  return new MorphProject({
    compilerOptions: { ...options, target: parsing as unknown as ts.ScriptTarget },
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
  });
}
