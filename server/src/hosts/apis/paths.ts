/** How code puts together the path of a module that it loads. */
export const PATHS = {
  ownFile: /^(__filename|import\.meta\.(url|filename))$/,
  ownFolder: /^(__dirname|import\.meta\.dirname)$/,
  /** These give the same path in another form. A folder's entry has it as its `name`. */
  sameMembers: /^(href|pathname|name)$/,
  sameFunctions: /^(fileURLToPath|pathToFileURL|normalize|String)$/,
  sameMethods: /^(toString|replace(All)?|split|join)$/,
  /** These give some or all of the same files. */
  sameLists: /^(filter|sort|toSorted|reverse|slice)$/,
  listsNames: /^readdir(Sync)?$/,
};

/** The code that runs names the folder that a build fills, where the project has the one with its source. */
export const BUILT_FOLDER = { built: /\/(dist|build|out)(?=\/)/, sources: ['/src', ''] };
