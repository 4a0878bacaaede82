// A worker's jobs, on real threads with light stages, and without Temporal.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep, setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { Jobs } from "../../dist/src/campaign/running/jobs.js";
import { TaskClaims } from "../../dist/src/campaign/store/task-claims.js";
import { ThreadPool } from "../../dist/src/durable/thread-pool.js";
import { Turns } from "../../src/campaign/running/turns.ts";
import { scratchFolder } from "../support/command.ts";
import { leaveClaims, lightCampaign } from "./light-campaign.mjs";
import { LIGHT_THREAD } from "./processes.mjs";

const pool = new ThreadPool(LIGHT_THREAD, 1);
afterAll(() => pool.close());

async function tasksWith(faults) {
  const cases = faults.map((fault, index) => ({ id: `${index}`, fault: { stage: "source", ...fault } }));
  const { folder } = await lightCampaign(scratchFolder(), cases);
  const tasks = cases.map((_, index) => ({
    key: `${folder}/${index}`,
    name: "source",
    claims: new TaskClaims(folder, index, "source"),
    work: (thread) => thread.runStep({ campaign: { folder }, index }, { stage: "source" }),
  }));
  return { folder, tasks };
}

async function untilDone(jobs, task) {
  while (await jobs.look(task));
}

test("a task behind a long one is withdrawn unstarted, and the long one runs once through many looks", async () => {
  const { folder, tasks } = await tasksWith([{ kind: "held", ending: "slow", seconds: 0 }, { kind: "refusal" }]);
  const jobs = new Jobs(pool, { lookSeconds: 0.05 });
  while (!existsSync(join(folder, "attempts-0"))) await jobs.look(tasks[0]);
  expect(await jobs.look(tasks[0])).toEqual({ notYet: "running" });
  expect(await jobs.look(tasks[1])).toEqual({ notYet: "waiting" });
  writeFileSync(join(folder, "release-0"), "");
  await untilDone(jobs, tasks[0]);
  expect(readFileSync(join(folder, "attempts-0"))).toHaveLength(1);
  expect(existsSync(join(folder, "attempts-1"))).toBe(false);
});

test("a failure between two looks is told at the next, and the task is not run again", async () => {
  const { folder, tasks } = await tasksWith([{ kind: "held", ending: "refusal" }]);
  const jobs = new Jobs(pool, { lookSeconds: 0.05 });
  while (!existsSync(join(folder, "attempts-0"))) await jobs.look(tasks[0]);
  writeFileSync(join(folder, "release-0"), "");
  while ((await tasks[0].claims.read()).isTaken) await sleep(10);
  await expect(untilDone(jobs, tasks[0])).rejects.toThrow("0 is refused.");
  expect(readFileSync(join(folder, "attempts-0"))).toHaveLength(1);
});

test("a task that hangs is ended, leaves no claim, and its thread serves again", async () => {
  const { tasks } = await tasksWith([{ kind: "hang" }, { kind: "refusal" }]);
  await expect(untilDone(new Jobs(pool, { longestSeconds: 1 }), tasks[0])).rejects.toThrow(/source did not end in/);
  expect(await tasks[0].claims.read()).toEqual({ dead: [], isTaken: false });
  await expect(untilDone(new Jobs(pool), tasks[1])).rejects.toThrow("1 is refused.");
});

test("no two turns share a thread, one that needs all is alone, and each comes", async () => {
  const wishes = fc.array(fc.tuple(fc.constantFrom(0, 1, 2, "all"), fc.nat(3)), { maxLength: 12 });
  const areKeptApart = fc.asyncProperty(wishes, async (list) => {
    const [turns, underWay] = [new Turns(), new Set()];
    const take = async ([need, ticks]) => {
      const end = await turns.take(need);
      expect([...underWay].filter((other) => other === need || other === "all" || need === "all")).toEqual([]);
      underWay.add(need);
      for (let left = ticks; left > 0; left--) await tick();
      underWay.delete(need);
      end();
    };
    await Promise.all(list.map(take));
  });
  await fc.assert(areKeptApart, { seed: 1 });
});

test("a claim from another machine is waited for, and counts as a death once it has lapsed", async () => {
  const { folder, tasks } = await tasksWith([{ kind: "refusal" }]);
  const jobs = new Jobs(pool, { lookSeconds: 0.05 });
  leaveClaims(folder, 0, "source", [61, 61, 0]);
  expect(await jobs.look(tasks[0])).toEqual({ notYet: "waiting" });
  leaveClaims(folder, 0, "source", [61, 61, 61]);
  await expect(untilDone(jobs, tasks[0])).rejects.toThrow(/^3 workers died.*process 3 on another-node/);
  expect(existsSync(join(folder, "attempts-0"))).toBe(false);
});
