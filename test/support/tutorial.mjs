// Follows docs/tutorial.md as a reader would, in the current folder, and compares what is printed with what it shows.
//   node test/support/tutorial.mjs TUTORIAL.md [COMMAND] [--update]
// COMMAND stands in for `npx chirpscan`. With --update, the page gets what was printed.
import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

const NUMBER = /[-+−]?\d+(?:\.\d+)?/g;
/** Another version of Node may round differently, and then draws other samples. Times of day and of CPU differ anyway. */
const RELATIVE_TOLERANCE = 0.1;
const ABSOLUTE_TOLERANCE = 0.06;
const VARYING_LINE = /effective samples|rough ln B/;

const [path, command = "npx chirpscan"] = process.argv.slice(2).filter((argument) => argument !== "--update");
const page = readFileSync(path, "utf8");

/** The results, after any warnings. Progress is left out. */
function printedBy(script) {
  const options = { encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync("sh", ["-ec", script.replaceAll("npx chirpscan", command)], options);
  assert.equal(status, 0, `${script}failed:\n${stderr}`);
  return [...stderr.split("\n").filter((line) => line.startsWith("warning:")), stdout].join("\n");
}

function requireAlike(printed, shown) {
  assert.equal(printed.replace(NUMBER, "#"), shown.replace(NUMBER, "#"), `The page shows\n${shown}but not\n${printed}`);
  const numbersOf = (text) =>
    text.split("\n").flatMap((line) => (VARYING_LINE.test(line) ? [] : (line.match(NUMBER) ?? [])));
  numbersOf(printed).forEach((number, index) => {
    const expected = Number(numbersOf(shown)[index]);
    const isClose = Math.abs(number - expected) <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * Math.abs(expected);
    assert(isClose, `The page shows ${expected} in place of ${number}:\n${printed}`);
  });
}

let printed = "";
let compared = 0;
const updated = page.replace(/(?:Save this as `(\S+)`[^`]*)?```(\w+)\n(.*?)```/gs, (whole, file, language, text) => {
  if (file) writeFileSync(file, text);
  if (language === "sh") printed = printedBy(text);
  if (language !== "text") return whole;
  if (!process.argv.includes("--update")) requireAlike(printed, text);
  compared++;
  return `\`\`\`text\n${printed}\`\`\``;
});
if (process.argv.includes("--update")) writeFileSync(path, updated);
console.log(`${compared} outputs are as the page shows them.`);
