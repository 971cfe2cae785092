import { getLibFiles, libFolderInMemoryPath } from '@ts-morph/common';
import { ts } from 'ts-morph';
import { readTextIfPresent } from './text-files';

export const STANDARD_LIBRARY_FOLDER: string = libFolderInMemoryPath;

/** Parsed declarations take about twenty times their text in memory. */
const MAX_CACHED_CHARACTERS = 24_000_000;

const standardTexts = new Map(
  getLibFiles().map(({ fileName, text }) => [`${STANDARD_LIBRARY_FOLDER}/${fileName}`, text]),
);

export function isStandardLibrary(file: string): boolean {
  return standardTexts.has(file);
}

/** Declarations of the standard library and of installed packages, parsed once for all projects. */
export class Libraries {
  private readonly parsed = new Map<string, ts.SourceFile>();
  private characters = 0;

  get(file: string): ts.SourceFile | undefined {
    const source = this.parsed.get(file) ?? parseLibrary(file);
    if (!source) return undefined;
    if (!this.parsed.delete(file)) this.characters += source.text.length;
    this.parsed.set(file, source);
    return source;
  }

  /** Drops the least recently used files. Projects that use them keep their own hold. */
  trim(): void {
    for (const file of this.parsed.keys()) {
      if (this.characters <= MAX_CACHED_CHARACTERS) return;
      this.forget(file);
    }
  }

  forgetInstalled(): void {
    for (const file of this.parsed.keys()) if (!isStandardLibrary(file)) this.forget(file);
  }

  private forget(file: string): void {
    this.characters -= this.parsed.get(file)?.text.length ?? 0;
    this.parsed.delete(file);
  }
}

function parseLibrary(file: string): ts.SourceFile | undefined {
  const text = standardTexts.get(file) ?? readTextIfPresent(file);
  if (text === undefined) return undefined;
  // Comments are most of a declaration file, and `@throws` can be read from the text.
  return ts.createSourceFile(file, text, {
    languageVersion: ts.ScriptTarget.ESNext,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
}
