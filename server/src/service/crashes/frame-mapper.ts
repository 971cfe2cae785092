import { pathToFileURL } from 'node:url';
import { AnyMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import type { Location } from '../../rules/finding';
import { cached } from '../../workspace/collections';
import { isInside, isInstalledPath, joinPath, kindOfPath, parentOf } from '../../workspace/paths';
import { readText, readTextIfPresent } from '../../workspace/text-files';
import type { StackFrame } from './frames';

export type Place = Pick<Location, 'file' | 'line' | 'column'>;

const BUILT = /(?:^|\/)((?:dist|build|out|\.next|\.output|assets)\/[^?#]*\.[cm]?js)/;
const MAP_COMMENT = /\/\/[#@] sourceMappingURL=(\S+)\s*$/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A bare % is part of the name.
    return text;
  }
}

/** Finds the workspace's source for a frame from any machine. It reads local files only. */
export class FrameMapper {
  /** The built files that frames lay in, and that have no source map here. */
  readonly unmapped = new Set<string>();
  private readonly located = new Map<string, string | undefined>();
  private readonly maps = new Map<string, TraceMap | undefined>();

  constructor(
    private readonly roots: readonly string[],
    private readonly sources: readonly string[],
  ) {}

  placeOf({ address, line, column }: StackFrame): Place | undefined {
    const file = this.locate(address);
    const map = file && cached(this.maps, file, () => this.mapOf(file));
    const built = BUILT.exec(address.replaceAll('\\', '/'))?.[1];
    if (built && !map && !address.includes('node_modules') && !this.sources.includes(file ?? ''))
      this.unmapped.add(built);
    if (!file || line < 1) return undefined;
    if (!map) return this.sources.includes(file) ? { file, line, column } : undefined;
    const original = originalPositionFor(map, { line, column: Math.max(column - 1, 0) });
    const source = original.source === null ? undefined : this.locate(original.source);
    return source && original.line !== null && this.sources.includes(source)
      ? { file: source, line: original.line, column: original.column + 1 }
      : undefined;
  }

  /** The file whose path shares the longest ending with the address. */
  private locate(address: string): string | undefined {
    return cached(this.located, address, () => {
      const isUrl = /^[a-z][\w+.-]+:\/\//i.test(address);
      const path = (
        isUrl ? decoded(address.replace(/^[^/]+\/\/[^/]*/, '').replace(/[?#].*$/, '')) : address
      ).replaceAll('\\', '/');
      if (address.startsWith('node:') || isInstalledPath(`/${path}`) || path.includes('\0')) return undefined;
      const parts = path.split('/').filter((part) => part !== '' && part !== '.' && part !== '..');
      for (let skipped = Math.max(parts.length - 40, 0); skipped < parts.length; skipped++) {
        const ending = parts.slice(skipped).join('/');
        const candidates = this.roots.flatMap((root) =>
          ['', 'dist', 'build', 'public'].map((folder) => joinPath(root, folder, ending)),
        );
        const file = candidates.find(
          (each) => this.roots.some((root) => isInside(root, each)) && kindOfPath(each) === 'file',
        );
        if (file) return file;
        // A bare name could be any file's, unless that is all that the frame gives.
        const [only, another] =
          skipped < parts.length - 1 || skipped === 0
            ? this.sources.filter((each) => each.endsWith(`/${ending}`))
            : [];
        if (only && !another) return only;
      }
      return undefined;
    });
  }

  private mapOf(file: string): TraceMap | undefined {
    if (!/\.[cm]?js$/.test(file)) return undefined;
    try {
      const text = readText(file);
      const reference = MAP_COMMENT.exec(text.slice(text.trimEnd().lastIndexOf('\n') + 1))?.[1];
      const inline = /^data:[^,]*;base64,(.*)/.exec(reference ?? '')?.[1];
      const mapFile = inline
        ? file
        : reference && !reference.includes('://')
          ? joinPath(parentOf(file), decoded(reference))
          : `${file}.map`;
      const json = inline ? Buffer.from(inline, 'base64').toString() : readTextIfPresent(mapFile);
      return json === undefined ? undefined : new AnyMap(json, pathToFileURL(mapFile).href);
    } catch {
      // With a broken map, the file's frames count as unknown.
      return undefined;
    }
  }
}
