import type { ts } from 'ts-morph';
import { cached } from '../../../workspace/collections';
import type { Packages } from '../../../workspace/packages';
import type { Code } from '../../resolve/code';
import { mainStatementsOf } from './main';
import { indexOf } from '../../syntax/file-index';

/** The programs of a project, each named by its main file, and the files that each one loads. */
export class Programs {
  private mainFiles?: ts.SourceFile[];
  private readonly loaded = new Map<ts.SourceFile, Set<ts.SourceFile>>();

  constructor(
    private readonly code: Code,
    private readonly packages: Packages,
  ) {}

  get mains(): readonly ts.SourceFile[] {
    this.mainFiles ??= this.code.files.filter(
      (file) => mainStatementsOf(file, this.packages.ownerOf(file.fileName)).length > 0,
    );
    return this.mainFiles;
  }

  loading(file: ts.SourceFile): ts.SourceFile[] {
    return this.mains.filter((main) => this.filesOf(main).has(file));
  }

  filesOf(main: ts.SourceFile): ReadonlySet<ts.SourceFile> {
    return cached(this.loaded, main, () => {
      const files = new Set([main]);
      for (const file of files) {
        for (const [specifier] of indexOf(file).imports.values()) {
          const imported = specifier && this.code.moduleNamedBy(specifier);
          if (imported) files.add(imported);
        }
      }
      return files;
    });
  }
}
