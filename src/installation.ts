import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";

/** For a CommonJS package, which this loads more quickly than `import` does. */
export const requireModule: NodeJS.Require = createRequire(import.meta.url);

/** The folder that holds campaigns/ and dist/, in a checkout and in an installed package alike. */
export const PACKAGE_ROOT: string = dirname(requireModule.resolve("chirpscan/package.json"));

export const VERSION: string = requireModule("chirpscan/package.json").version;

/** Where a thread finds its module, given as the path of its source without the ending. The caller may be in a bundle. */
export function compiledModule(source: string): URL {
  return pathToFileURL(join(PACKAGE_ROOT, "dist", `${source}.js`));
}
