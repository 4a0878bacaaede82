import { spawnSync } from "node:child_process";
import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lockFolder, lockHolder } from "../../src/durable/lock.ts";
import { scratchFolder } from "../support/command.ts";

const refusal = ({ pid, host }) => new Error(`held by ${pid} on ${host}`);

function folderClaimedBy(holder, ageSeconds = 0) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "lock"));
  const [path, time] = [join(folder, "lock", "1"), Date.now() / 1000 - ageSeconds];
  writeFileSync(path, JSON.stringify(holder));
  utimesSync(path, time, time);
  return folder;
}

test("a folder has one holder until it is released", async () => {
  const folder = scratchFolder();
  const lock = await lockFolder(folder, refusal);
  await expect(lockFolder(folder, refusal)).rejects.toThrow(`held by ${process.pid}`);
  await lock.release();
  expect(await lockHolder(folder)).toBeUndefined();
});

test("of many who find a dead process's claim at once, exactly one wins", async () => {
  const folder = folderClaimedBy({ pid: spawnSync("true").pid, host: hostname() });
  const attempts = await Promise.allSettled(Array.from({ length: 20 }, () => lockFolder(folder, refusal)));
  expect(attempts.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
});

test("a later process with the same pid is not taken for the holder", async () => {
  expect(await lockHolder(folderClaimedBy({ pid: process.pid, host: hostname(), started: "1" }))).toBeUndefined();
});

test("a claim from another machine holds for a minute after its last renewal", async () => {
  const holder = { pid: 7, host: "another-node" };
  expect(await lockHolder(folderClaimedBy(holder, 0))).toEqual(holder);
  expect(await lockHolder(folderClaimedBy(holder, 61))).toBeUndefined();
});
