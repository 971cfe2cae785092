import { existsSync } from 'node:fs';
import path from 'node:path';

/** An ESLint rule: with every folder in one order, and imports that only follow it, no circle can form. */
export const oneWayImports = {
  meta: { schema: [{ type: 'object' }] },
  create(context) {
    const [{ root, order }] = context.options;
    const nameOf = (folder) =>
      path.relative(path.resolve(context.cwd, root), folder).replaceAll(path.sep, '/') || '.';
    const folder = path.dirname(context.filename);
    const own = nameOf(folder);
    const check = (source) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = path.resolve(folder, source.value);
      const other = nameOf(existsSync(path.join(target, 'index.ts')) ? target : path.dirname(target));
      if (order.includes(other) && order.indexOf(other) < order.indexOf(own))
        context.report({
          node: source,
          message: `Imports point one way: ${own} may not import from ${other}.`,
        });
    };
    return {
      Program(node) {
        if (!order.includes(own))
          context.report({ node, message: `Give ${own} its place in the order of folders.` });
      },
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': (node) =>
        check(node.source),
    };
  },
};
