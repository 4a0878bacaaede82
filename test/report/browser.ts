import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** CHROMIUM_PATH, else a Chromium on PATH, else the one that Playwright installed. */
export function launchBrowser() {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")]);
  const executablePath = process.env.CHROMIUM_PATH || candidates.find((path) => existsSync(path));
  return chromium.launch({ executablePath, args: OFFLINE_FLAGS });
}

/** Opens a file. `faults` gathers console messages, errors, dialogs and requests for anything else. */
export async function openFile(browser, path, width = 1280) {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const address = pathToFileURL(path).href;
  const faults: string[] = [];
  page.on("console", (message) => faults.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`error: ${error.message}`));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => request.url() !== address && faults.push(`request: ${request.url()}`));
  await page.goto(address);
  return { page, faults };
}

/** Runs in the page: what is wrong with the layout of its drawings. */
export function layoutFaults() {
  const faults: string[] = [];
  if (document.documentElement.scrollWidth > innerWidth) faults.push("The page scrolls sideways.");
  for (const drawing of document.querySelectorAll("svg[role=img]")) {
    const name = drawing.getAttribute("aria-label");
    const frame = drawing.getBoundingClientRect();
    const marks = [...drawing.querySelectorAll(".dots, .line, .region")];
    if (!marks.some((mark) => mark.getBoundingClientRect().width > 0)) faults.push(`${name}: nothing is drawn.`);
    const labels = [...drawing.querySelectorAll("text")].map((label) => {
      const { left, right, top, bottom, width, height } = label.getBoundingClientRect();
      // A text's box has room above and below its letters.
      const slack = 0.15 * Math.min(width, height);
      return {
        text: label.textContent,
        left: left + slack,
        right: right - slack,
        top: top + slack,
        bottom: bottom - slack,
      };
    });
    for (const [index, a] of labels.entries()) {
      const inside = a.left >= frame.left && a.right <= frame.right && a.top >= frame.top && a.bottom <= frame.bottom;
      if (!inside) faults.push(`${name}: "${a.text}" is cut off.`);
      for (const b of labels.slice(0, index)) {
        const meet = a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        if (meet) faults.push(`${name}: "${a.text}" overlaps "${b.text}".`);
      }
    }
  }
  return faults;
}
