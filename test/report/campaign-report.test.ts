import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom/worker";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { writeCampaignReport } from "../../src/report/campaign-report.ts";
import { scratchFolder } from "../support/command.ts";
import { failedRow, inputOf, syntheticEvents, syntheticRow, syntheticRows } from "./synthetic-campaign.ts";

/** Also checks what holds for every report: no NaN, and figures that are well-formed XML. */
async function report(input) {
  const folder = scratchFolder();
  const outcome = await writeCampaignReport(folder, input);
  const read = (...parts) => readFileSync(join(folder, ...parts), "utf8");
  const names = existsSync(join(folder, "figures")) ? readdirSync(join(folder, "figures")) : [];
  const figures = names.map((name) => read("figures", name));
  for (const figure of figures) new SaxesParser().write(figure).close();
  const html = read("report.html");
  for (const text of [html, ...figures, ...outcome.verdicts]) {
    expect(text.match(/.{0,60}(NaN|Infinity|undefined|\bnull\b|\[object).{0,20}/)?.[0]).toBeUndefined();
  }
  return { ...outcome, html, names, summary: JSON.parse(read("summary.json")) };
}

describe("a campaign with little in it says so, with no NaN", () => {
  test("one case", async () => {
    const { html, calibrated } = await report(inputOf(syntheticRows(1)));
    expect(html).toContain("There is only one case");
    expect(html).toContain("Too few cases to tell");
    expect(calibrated).toBe(true);
  });

  test("one class", async () => {
    const { html, names } = await report(inputOf(syntheticRows(30, { only: "BBH" })));
    expect(html).toContain("only one class among these cases, BBH");
    expect(html).toContain("no ROC curve for HasNS, HasRemnant and HasMassGap");
    expect(names).not.toContain("roc.svg");
  });

  test("every case failed, which does not count as calibrated", async () => {
    const { html, calibrated, names } = await report(inputOf([failedRow("a", "No data."), failedRow("b", null)]));
    expect(html).toContain("Every case failed");
    expect([calibrated, names]).toEqual([false, []]);
  });

  test("no case has ended", async () => {
    const { html, summary } = await report(inputOf([], { plannedRows: 10 }));
    expect(html).toContain("0 of 10 planned runs have ended");
    expect(summary).toMatchObject({ finished: false, calibrated: false, arms: [] });
  });

  test("one preset failed throughout, and one detector saw everything", async () => {
    const rows = syntheticRows(12, { preset: "o4c" }).map((row) => ({ ...row, detectors: "H1" }));
    const { html, calibrated } = await report(inputOf([...rows, failedRow("case-00000", "No data.")]));
    expect(html).toContain("No case is both coincident and louder");
    expect(calibrated).toBe(false);
  });

  test("values that are missing, zero or all alike", async () => {
    const odd = [null, 0, Number.NaN, Number.POSITIVE_INFINITY, 1];
    const numeric = Object.keys(syntheticRow(0)).filter((name) => typeof syntheticRow(0)[name] === "number");
    const filled = (change) =>
      syntheticRows(15).map((row, index) => ({
        ...row,
        ...Object.fromEntries(numeric.map((name, column) => [name, change(row[name], index + column)])),
      }));
    for (const value of odd) await report(inputOf(filled(() => value)));
    const { summary } = await report(inputOf(filled((value, turn) => (turn % 3 === 0 ? odd[turn % 5] : value))));
    expect(summary.counts.ok).toBe(15);
  });
});

describe("the table of cases", () => {
  const rowsOf = (html) => [...parseHTML(html).document.querySelectorAll("#case-table tbody tr")];

  test("lists failures first, then the truth that is furthest in a tail", async () => {
    const rows = syntheticRows(20);
    rows[11].quantile_chi_eff = 1;
    const listed = rowsOf((await report(inputOf([...rows, failedRow("last", "No data.")]))).html);
    expect(listed).toHaveLength(21);
    expect(listed[0].textContent).toContain("Failed: No data.");
    expect(listed[1].textContent).toContain("case-00011Effective spin outside 99.9%");
  });

  test("quotes names so that a shell passes them on whole, and never as flags", async () => {
    const names = ["it's $(echo x) `y`; z", "../up", "--out", "<script>\u0007"];
    const commands = rowsOf((await report(syntheticEvents(names))).html).map((row) => row.getAttribute("data-command"));
    const words = commands.reverse().map((command) => {
      const script = `chirpscan() { printf '%s\\n' "$@"; }; ${command}`;
      return execFileSync("sh", ["-c", script], { encoding: "utf8" }).trimEnd().split("\n");
    });
    expect(words[0][3]).toBe(names[0]);
    expect(words[1].at(-1)).toBe("rerun/___up");
    expect(words[2].slice(-3)).toEqual(["--", ".", "--out"]);
  });
});

test("the same results give the same page", async () => {
  const [first, second] = [await report(inputOf(syntheticRows(20))), await report(inputOf(syntheticRows(20)))];
  expect(first.html === second.html).toBe(true);
});

test("a page for 100,000 rows is under 10 MB, counts them all, and says that it lists only the worst", async () => {
  const { run, results } = inputOf(syntheticRows(2000));
  const repeated = Object.entries(results).map(([name, column], shift) => [
    name,
    Array.from({ length: 100_000 }, (_, row) => column[(row + shift * Math.floor(row / 2000)) % 2000]),
  ]);
  const { html, summary } = await report({ run, results: Object.fromEntries(repeated), references: [] });
  expect(Buffer.byteLength(html)).toBeLessThan(10e6);
  expect(summary.arms[0].calibration.overall.count).toBe(100_000);
  expect(html).toContain("the worst 4,000 of 100,000 runs");
});

test("a report removes the figures that only the one before it had, and no one else's", async () => {
  const folder = scratchFolder();
  const figures = () => readdirSync(join(folder, "figures"));
  await writeCampaignReport(folder, inputOf(syntheticRows(30)));
  expect(figures().length).toBeGreaterThan(3);
  writeFileSync(join(folder, "figures", "mine.svg"), "<svg/>");
  await writeCampaignReport(folder, inputOf([failedRow("a", "No data.")]));
  expect(figures()).toEqual(["mine.svg"]);
});

test("the P–P plots by group keep a group's presets together, and name only the curves that they draw", async () => {
  const folder = scratchFolder();
  await writeCampaignReport(folder, inputOf([...syntheticRows(60), ...syntheticRows(60, { preset: "coherent" })]));
  const figure = readFileSync(join(folder, "figures", "pp-groups.svg"), "utf8");
  const groups = [...figure.matchAll(/>(\w+): (?:paper|coherent)</g)].map(([, group]) => group);
  expect(groups).toEqual(["BBH", "BBH", "BNS", "BNS", "NSBH", "NSBH"]);
  expect(figure).toContain("Effective spin");
  expect(figure).not.toContain("Tidal deformability");
});
