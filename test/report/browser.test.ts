import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { writeCampaignReport } from "../../src/report/campaign-report.ts";
import { mollweide } from "../../src/report/candidate/projections.ts";
import { candidatePage } from "../../src/report/candidate-page.ts";
import { scratchFolder } from "../support/command.ts";
import { launchBrowser, layoutFaults, openFile } from "./browser.ts";
import { failedRow, inputOf, syntheticEvents, syntheticRows } from "./synthetic-campaign.ts";
import { syntheticFollowUp } from "./synthetic-follow-up.ts";

const HOSTILE = `<script>alert("x")</script><img src=x onerror=alert(1)>`;
const folder = scratchFolder();
const pathOf = (name) => join(folder, name, "report.html");
let browser: Browser;

beforeAll(async () => {
  browser = await launchBrowser();
  const rows = [...syntheticRows(150), ...syntheticRows(150, { preset: "coherent" }), failedRow("broken", HOSTILE)];
  await writeCampaignReport(join(folder, "injections"), inputOf(rows, { name: HOSTILE, description: HOSTILE }));
  await writeCampaignReport(join(folder, "events"), syntheticEvents(["GW150914", "<script>", HOSTILE]));
  const { followUp, whitened } = syntheticFollowUp({ warnings: [HOSTILE] });
  writeFileSync(pathOf("."), candidatePage(followUp, whitened, HOSTILE));
});
afterAll(() => browser?.close());

describe.each([
  ["injections", "injections", "snr-gain sky-areas pp pp-groups total-mass-bias confusion roc latency"],
  ["events", "events", "snr-gain sky-areas overlaps mass-mosaic latency"],
  [
    "a candidate",
    ".",
    "sky-map sky-close-up distance classes properties corners whitened-strain snr-series banks prior",
  ],
])("the page of %s", (_, name, figures) => {
  test("draws every figure with no error, request or overlap, on a desktop and a phone, and names stay text", async () => {
    const { page, faults } = await openFile(browser, pathOf(name));
    const drawn = await page.$$eval("figure:has(svg[role=img])", (all) =>
      all.map(({ id }) => id.slice("figure-".length)),
    );
    expect(drawn).toEqual(figures.split(" "));
    expect(await page.evaluate(layoutFaults)).toEqual([]);
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await page.evaluate(layoutFaults)).toEqual([]);
    expect(await page.textContent("body")).toContain(HOSTILE);
    expect(await page.locator("img, script:not(body > :last-child)").count()).toBe(0);
    expect(faults).toEqual([]);
    await page.close();
  });
});

test("the table of cases sorts by number both ways with blanks last, filters, and gives a case's command", async () => {
  const { page, faults } = await openFile(browser, pathOf("injections"));
  const heading = page.locator("#case-table th", { hasText: "90% area" });
  const column = await heading.evaluate((cell) => cell.cellIndex + 1);
  const areas = async () => {
    const texts = await page.locator(`#case-table td:nth-child(${column})`).allTextContents();
    expect(texts.pop()).toBe("");
    return texts.map((text) => Number(text.replace(",", "")));
  };
  await heading.click();
  const ascending = await areas();
  expect(ascending).toEqual(ascending.toSorted((a, b) => a - b));
  expect([ascending.length, ascending[0] < 1000, ascending.at(-1) > 1000]).toEqual([300, true, true]);
  await heading.click();
  expect(await areas()).toEqual(ascending.toReversed());

  await page.fill("#filter", "case-00042 coherent");
  await page.locator("#case-table tbody tr:not([hidden]) button").click();
  expect(await page.textContent("#rerun")).toBe(
    "chirpscan campaign rerun . case-00042 --preset coherent --waveform IMRPhenomD --out rerun/case-00042",
  );
  expect(faults).toEqual([]);
  await page.close();
});

test("the 90% region is drawn where the source is, with its true share of the sky", async () => {
  const { page } = await openFile(browser, pathOf("."));
  const { centre, share } = await page.$eval("#figure-sky-map .panels svg", (drawing) => {
    const [sky, region] = [".line", ".region"].map((part) => drawing.querySelector(part));
    const box = sky.getBBox();
    const filled = (shape) => {
      const { x, y, width, height } = shape.getBBox();
      const points = Array.from({ length: 6400 }, (_, index) => ({
        x: x + (width * ((index % 80) + 0.5)) / 80,
        y: y + (height * (Math.floor(index / 80) + 0.5)) / 80,
      }));
      const inside = points.filter((point) => shape.isPointInFill(new DOMPoint(point.x, point.y)));
      return { area: (inside.length / 6400) * width * height, x: x + width / 2, y: y + height / 2 };
    };
    const { x, y, area } = filled(region);
    return {
      centre: [(4 * (x - box.x)) / box.width - 2, 1 - (2 * (y - box.y)) / box.height],
      share: area / filled(sky).area,
    };
  });
  expect(centre).toEqual(mollweide({ ra: 2, dec: -1 }).map((position) => expect.closeTo(position, 1)));
  // A Gaussian of 6° holds 90% within 2π σ² ln 10.
  expect((share * 41253) / (2 * Math.PI * 36 * Math.log(10))).toBeCloseTo(1, 1);
  await page.close();
});

test("each figure's file is an SVG image by itself", async () => {
  const names = readdirSync(join(folder, "events", "figures"));
  expect(names).toHaveLength(5);
  for (const name of names) {
    const { page, faults } = await openFile(browser, join(folder, "events", "figures", name));
    expect(await page.evaluate(() => document.documentElement instanceof SVGSVGElement)).toBe(true);
    expect([...faults, ...(await page.evaluate(layoutFaults))]).toEqual([]);
    await page.close();
  }
});
