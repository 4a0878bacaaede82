// Rewrites a kernel's source so that each raw load and store is checked against the guards that
// src/numerics/kernels/bounds.ts puts round its arrays. Indices are checked by the compiler itself.
import { posix } from "node:path";

export const BOUNDS_PATH = "src/numerics/kernels/bounds.ts";
const RAW_CALL = /(?<![.\w])(?:(?:load|store)<[a-z](\d+)>|v128\.(?:load|store)(\w*)|memory\.(?:fill|copy|data))\(/;

/** The arguments of the call whose parenthesis opens just before `start`, and where the call ends. */
function argumentsFrom(source, start) {
  const found = [""];
  for (let at = start, depth = 0; ; at++) {
    const character = source[at];
    if (character === ")" && depth === 0) return { found: found.filter((each) => each.trim()), end: at + 1 };
    depth += Number(character === "(") - Number(character === ")");
    if (character === "," && depth === 0) found.push("");
    else found[found.length - 1] += character;
  }
}

function checkedCall([opening, scalarBits, vectorKind], given) {
  const [address, ...rest] = given;
  if (opening === "memory.data(") {
    return `__guardedData(memory.data((${address}) + 2 * __GUARD_BYTES, 16), ${address})`;
  }
  if (opening.startsWith("memory.")) {
    const source = opening === "memory.copy(" ? `__checked(${rest[0]}, 0, ${rest[1]})` : rest[0];
    return `${opening}__checked(${address}, 0, ${rest[1]}), ${source}, ${rest[1]})`;
  }
  const bytes = Number(scalarBits ?? vectorKind.match(/\d+/)?.[0] ?? 128) / 8;
  // The constant offset comes after a store's value, and after a lane's vector and number.
  const offset = rest[vectorKind?.endsWith("_lane") ? 2 : Number(opening.includes("store"))] ?? 0;
  return `${opening}${[`__checked(${address}, ${offset}, ${bytes})`, ...rest].join(",")})`;
}

function withCheckedCalls(source) {
  const match = RAW_CALL.exec(source);
  if (!match) return source;
  const { found, end } = argumentsFrom(source, match.index + match[0].length);
  const call = checkedCall(match, found.map(withCheckedCalls));
  return source.slice(0, match.index) + call + withCheckedCalls(source.slice(end));
}

export function withBoundsChecks(source, path, isEntry) {
  if (path === BOUNDS_PATH) return source;
  const bounds = `./${posix.relative(posix.dirname(path), BOUNDS_PATH).replace(/\.ts$/, "")}`;
  const names = ["checked", "guardedData", "guardedArray", "GUARD_BYTES"].map((name) => `${name} as __${name}`);
  const checked = withCheckedCalls(source).replaceAll("new StaticArray<", "__guardedArray<");
  // On the first line, so that messages keep the source's line numbers.
  const header = `import { ${names.join(", ")} } from "${bounds}";`;
  return header + checked + (isEntry ? `export { GUARD_BYTES, poison } from "${bounds}";\n` : "");
}
