// Runs the demo campaign into a new folder under runs/, so that a second `npm start` overwrites nothing.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";

let number = 1;
while (existsSync(`runs/demo-${number}`)) number++;
const command = ["dist/cli/main.js", "campaign", "run", "demo", "--out", `runs/demo-${number}`];
// Ctrl-C reaches the campaign too, which stops cleanly: wait for it.
process.on("SIGINT", () => {});
spawn(process.execPath, [...command, ...process.argv.slice(2)], { stdio: "inherit" }).on("exit", (status) => {
  process.exitCode = status ?? 1;
});
