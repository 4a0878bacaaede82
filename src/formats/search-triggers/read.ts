// All of a search's triggers: a folder of coinc.xml files, or one table.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { detectorEntries } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { isCompanion, stemOf } from "../companions.ts";
import { kindOf, wrongKind } from "../kind.ts";
import { readDocument } from "../ligolw/document.ts";
import { rowsOf } from "../ligolw/table.ts";
import { readClasses, readProperties } from "../p-astro.ts";
import { isTableKind, readTable } from "../table/read.ts";
import { YEAR_SECONDS } from "../table/units.ts";
import { triggerIn } from "../trigger.ts";
import { listed } from "../wording.ts";
import { triggersOfTable } from "./columns.ts";
import { astrophysical, type Probabilities, type ReportedTrigger, type ReportedTriggers } from "./reported.ts";

const XML_NAME = /^[^.].*\.xml(\.gz)?$/i;
const MOST_FILES_NAMED = 5;

/** `neighbours` are the names in the trigger's folder. */
async function probabilitiesBeside(path: string, neighbours: string[]): Promise<Probabilities> {
  const stem = stemOf(path);
  const [classesPath, propertiesPath] = (["p_astro", "em_bright"] as const).map((product) => {
    const name = neighbours.find((each) => isCompanion(stem, each, product));
    return name && join(dirname(path), name);
  });
  const classes = classesPath ? await readClasses(classesPath) : undefined;
  const properties = propertiesPath ? await readProperties(propertiesPath) : undefined;
  return astrophysical({
    p_bns: classes?.BNS,
    p_nsbh: classes?.NSBH,
    p_bbh: classes?.BBH,
    has_ns: properties?.HasNS,
    has_remnant: properties?.HasRemnant,
    has_mass_gap: properties?.HasMassGap,
    has_ssm: properties?.HasSSM,
  });
}

/** Undefined for a file of something else, such as noise curves or injections. */
async function triggerOfFile(root: string, file: string, neighbours: string[]): Promise<ReportedTrigger | undefined> {
  const path = join(root, file);
  const document = await readDocument(path);
  if (rowsOf(document, "sngl_inspiral").length === 0) return undefined;
  const coincCount = rowsOf(document, "coinc_inspiral").length;
  if (coincCount > 1) {
    throw new InputError(
      `${path}: it holds ${coincCount} coincs. Give each its own file, or give them as a CSV table.`,
    );
  }
  const { time, binary, snr, falseAlarmRateHz } = triggerIn(document);
  const heard = detectorEntries(snr);
  return {
    name: file || basename(path),
    file,
    time,
    binary,
    ...(heard.length > 0 && {
      detectors: heard.map(([detector]) => detector),
      networkSnr: Math.hypot(...heard.map(([, each]) => each)),
    }),
    farPerYear: falseAlarmRateHz === undefined ? undefined : falseAlarmRateHz * YEAR_SECONDS,
    probabilities: await probabilitiesBeside(path, neighbours),
  };
}

/** A file that cannot be read stops it all: passed over, its injection would count as missed. */
async function triggersOfFiles(root: string, files: string[]): Promise<ReportedTriggers> {
  const namesByFolder = new Map<string, string[]>();
  const triggers: ReportedTrigger[] = [];
  const others: string[] = [];
  for (const file of files) {
    const folder = dirname(join(root, file));
    const neighbours = namesByFolder.get(folder) ?? readdirSync(folder).sort();
    namesByFolder.set(folder, neighbours);
    const trigger = await triggerOfFile(root, file, neighbours);
    if (trigger) triggers.push(trigger);
    else others.push(file);
  }
  const passedOver = `These hold no trigger, and were passed over: ${listed(others, MOST_FILES_NAMED)}.`;
  return { triggers, account: others.length > 0 ? [passedOver] : [] };
}

async function triggersAt(path: string): Promise<ReportedTriggers> {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const names = readdirSync(path, { recursive: true, encoding: "utf8" });
    return triggersOfFiles(path, names.filter((name) => XML_NAME.test(basename(name))).sort());
  }
  const kind = await kindOf(path);
  if (kind === "xml") return triggersOfFiles(path, [""]);
  if (isTableKind(kind)) return triggersOfTable(await readTable(path));
  throw wrongKind(path, kind, "a list of triggers", "a folder of coinc.xml files, or a table as CSV, Parquet or NumPy");
}

export async function readSearchTriggers(path: string): Promise<ReportedTriggers> {
  const read = await triggersAt(path);
  if (read.triggers.length > 0) return read;
  throw new InputError(`${path} holds no trigger. Give a folder of coinc.xml files, or a table with a row for each.`);
}
