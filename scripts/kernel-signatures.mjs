// From the functions that a kernel exports in AssemblyScript to their TypeScript signatures, and the code that calls
// them. The types of arrays are those of src/numerics/kernels/heap.ts.

const NUMBERS = ["f32", "f64", "i32", "u32", "usize"];
const SCALARS = { ...Object.fromEntries(NUMBERS.map((type) => [type, "number"])), bool: "boolean", void: "void" };
/** `ArrayKernel` copies these in, and the last two back out. */
const COPIED = {
  Numbers: "ArrayLike<number>",
  Filled: '{ role: "filled"; array: Float64Array }',
  Changed: '{ role: "changed"; array: Float64Array }',
};
/** These lie in the memory of a `Kernel`, and the function gets their addresses. */
const RESIDENT = { Float32Address: "Float32Array", Float64Address: "Float64Array", Int32Address: "Int32Array" };

/** The functions that a compiled program's entry file exports, with their types as the source spells them. */
export function exportedFunctions(program, entryPath) {
  const { exports } = program.filesByName.get(entryPath.replace(/\.ts$/, ""));
  return [...exports]
    .filter(([name, { declaration }]) => declaration.signature && !["newArray", "freeArrays", "poison"].includes(name))
    .map(([name, { declaration }]) => ({
      name,
      parameters: declaration.signature.parameters.map((each) => ({
        name: each.name.text,
        type: each.type.range.toString(),
      })),
      returns: declaration.signature.returnType.range.toString(),
    }));
}

function typeScriptType(type, functionName) {
  const known = SCALARS[type] ?? COPIED[type] ?? RESIDENT[type];
  if (known) return known;
  // An object of one of the kernel's classes, which the caller can only hand back.
  if (/^[A-Z]\w*$/.test(type)) return `{ handleOf: "${type}" }`;
  throw new Error(`The kernel function ${functionName} has the type ${type}, which cannot cross into TypeScript.`);
}

function signatureOf({ name, parameters, returns }) {
  const list = parameters.map((each) => `${each.name}: ${typeScriptType(each.type, name)}`);
  return `  ${name}(${list.join(", ")}): ${returns in RESIDENT ? "number" : typeScriptType(returns, name)};`;
}

const takesAny = (kinds, { parameters }) => parameters.some(({ type }) => type in kinds);

export function declarationsOf(functions) {
  const mixed = functions.find((each) => takesAny(COPIED, each) && takesAny(RESIDENT, each));
  if (mixed) throw new Error(`The kernel function ${mixed.name} takes both copied arrays and addresses.`);
  return [
    "export interface Copying {",
    ...functions.filter((each) => !takesAny(RESIDENT, each)).map(signatureOf),
    "}",
    "export interface Resident {",
    ...functions.filter((each) => !takesAny(COPIED, each)).map(signatureOf),
    "}",
    "declare const compiled: {",
    "  bytes: Uint8Array<ArrayBuffer>;",
    "  copying?: Copying;",
    "  resident(exports: WebAssembly.Exports): Resident;",
    "};",
    "export default compiled;\n",
  ].join("\n");
}

/** For kernels with bounds checks. An array from elsewhere has an offset too, which means nothing to the kernel. */
const CHECKED_ADDRESS = `function addressOf(array, { memory }) {
  if (array.buffer !== memory.buffer) throw new RangeError("An array is not in its kernel's memory.");
  return array.byteOffset;
}`;

function callerOf({ name, parameters }, isChecked) {
  const addressOf = (array) => (isChecked ? `addressOf(${array}, wasm)` : `${array}.byteOffset`);
  const names = parameters.map((each) => each.name);
  const passed = parameters.map((each) => (each.type in RESIDENT ? addressOf(each.name) : each.name));
  return `    ${name}: (${names.join(", ")}) => wasm.${name}(${passed.join(", ")}),`;
}

export function moduleOf(functions, binary, isChecked) {
  return [
    ...(isChecked ? [CHECKED_ADDRESS] : []),
    "export default {",
    `  bytes: Buffer.from("${binary.toString("base64")}", "base64"),`,
    "  resident: (wasm) => ({",
    ...functions.filter((each) => !takesAny(COPIED, each)).map((each) => callerOf(each, isChecked)),
    "  }),",
    "};\n",
  ].join("\n");
}
