import { isBuiltin } from 'node:module';
import type { ts } from 'ts-morph';
import type { Runtime } from '../../../hosts/model/host';
import type { Manifest } from '../../../workspace/packages';
import { relativePath } from '../../../workspace/paths';
import { indexOf } from '../../syntax/file-index';

const BROWSER_PACKAGE = /^(react|react-dom|preact|vue|svelte|solid-js|lit|jquery|@angular\/core)(\/|$)/;
const SERVER_PACKAGE =
  /^(express|fastify|koa|ws|socket\.io|commander|yargs|chokidar|amqplib|discord\.js|@nestjs\/.*)$/;
const BROWSER_GLOBAL = /(^|[^.\w])(document|window|localStorage|customElements)\.\w|\bHTML\w*Element\b/;
const BROWSER_FOLDER = /(^|\/)([\w]+-)?(browser|frontend|renderer|public)\//;
const NODE_FOLDER = /(^|\/)([\w]+-)?(node|server|backend)\//;

/** Where a file runs, by the strongest sign: its own code, then its folder, then its package. */
export function runtimeOf(
  source: ts.SourceFile,
  manifest: Manifest | undefined,
  options: ts.CompilerOptions,
): Runtime {
  const { imports, elements } = indexOf(source);
  const specifiers = [...imports.keys()];
  const path = manifest ? relativePath(manifest.folder, source.fileName) : '';
  if (source.text.startsWith('#!')) return 'node';
  if (BROWSER_FOLDER.test(path)) return 'browser';
  if (specifiers.some((each) => isBuiltin(each) || SERVER_PACKAGE.test(each))) return 'node';
  if (elements.size > 0 || specifiers.some((each) => BROWSER_PACKAGE.test(each))) return 'browser';
  if (BROWSER_GLOBAL.test(source.text)) return 'browser';
  if (NODE_FOLDER.test(path)) return 'node';
  const dependencies = Object.keys(manifest?.dependencies ?? {});
  if (dependencies.some((each) => SERVER_PACKAGE.test(each))) return 'node';
  if (dependencies.some((each) => BROWSER_PACKAGE.test(each))) return 'browser';
  return options.lib?.some((lib) => lib.includes('dom')) && !options.types?.includes('node')
    ? 'browser'
    : 'node';
}
