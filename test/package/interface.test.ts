// What users' programs rely on. The snapshot may only ever gain lines.
import { readdirSync, readFileSync } from "node:fs";
import { Command } from "commander";
import { expect, it } from "vitest";
import * as library from "../../src/index.ts";

const program = new Command("chirpscan");
for (const file of readdirSync("scripts/app/cli/commands").sort())
  (await import(`../../scripts/app/cli/commands/${file}`)).register(program);

const leaves = (command, above) =>
  command.commands.flatMap((child) => {
    const name = `${above} ${child.name()}`;
    return child.commands.length > 0 ? leaves(child, name) : [{ name, command: child }];
  });
const commands = leaves(program, "chirpscan");

it("the exports, commands and flags are those of the snapshot", async () => {
  const declarations = readFileSync("src/index.ts", "utf8").matchAll(
    /^export (?:(type )?\{([^}]*)\}|interface (\w+))/gm,
  );
  const types = [...declarations].flatMap(([, allTypes, names, single]) =>
    single ? [single] : names.split(",").filter((name) => name.trim() && (allTypes || name.includes("type "))),
  );
  const lines = [
    ...Object.keys(library).map((name) => `export ${name}`),
    ...types.map((name) => `type ${name.replace("type ", "").trim()}`),
    ...commands.flatMap(({ name, command }) => [
      [name, ...command.registeredArguments.map((argument) => argument.name().toUpperCase())].join(" "),
      ...command.options.map((option) => `${name} ${option.long}${option.mandatory ? " (required)" : ""}`),
    ]),
  ];
  await expect(`${lines.sort().join("\n")}\n`).toMatchFileSnapshot("../fixtures/public-interface.txt");
});

it.each(commands)("the help of $name has an example", ({ name, command }) => {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  expect(help.split(/Examples?:/)[1]).toContain(name);
});
