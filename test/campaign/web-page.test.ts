import { afterAll, expect, test } from "vitest";
import { scratchFolder } from "../support/command.ts";
import { killLaunched, launch, until } from "./processes.mjs";

afterAll(killLaunched);

test("--ui serves Temporal's page on loopback, where a case is found by its name", async () => {
  const job = launch([
    "campaign",
    "run",
    "test/campaign/small-spec.json",
    "--out",
    scratchFolder(),
    "--workers",
    1,
    "--ui",
  ]);
  await until(job, () => job.stderr.includes("cases done"));
  const [page] = /http:\/\/127\.0\.0\.1:\d+/.exec(job.stderr);
  expect(await (await fetch(page)).text()).toMatch(/<html/i);

  /** As the page asks. */
  async function workflowIds(query) {
    const answer = await fetch(`${page}/api/v1/namespaces/default/workflows?query=${encodeURIComponent(query)}`);
    return ((await answer.json()).executions ?? []).map(({ execution }) => execution.workflowId);
  }
  await until(job, async () => (await workflowIds('CaseId = "BBH-0001"')).length > 0);
  expect(await workflowIds('CaseId = "BBH-0001"')).toEqual([
    expect.stringMatching(/^small-\w{8}\/\w+\/lane-\d+ .*BBH-0001/),
  ]);
  job.child.kill("SIGINT");
  await job.ended;
  await expect(fetch(page)).rejects.toThrow();
});

test("--ui is refused with a server that is not ours", async () => {
  const args = ["campaign", "run", "test/campaign/small-spec.json", "--out", scratchFolder(), "--ui"];
  const stderr = expect.stringMatching(/--ui.*TEMPORAL_ADDRESS/);
  expect(await launch(args, { TEMPORAL_ADDRESS: "127.0.0.1:1" }).ended).toMatchObject({ status: 2, stderr });
});
