// A whole follow-up from a time alone, against PyCBC only making and filtering the templates that the search scanned.
import { gpsSeconds, gpsTime } from "../src/detectors/gps-time.ts";
import { followUp } from "../src/follow-up/follow-up.ts";
import type { Candidate } from "../src/follow-up/input.ts";
import type { Summary } from "../src/follow-up/results.ts";
import { SliceSearch } from "../src/follow-up/search/slice-search.ts";
import { median, sum } from "../src/numerics/arrays.ts";
import { Scanner } from "../src/search/scan.ts";
import { simulateCandidate } from "../src/simulation/candidate.ts";
import { injectionOf } from "../src/simulation/injection.ts";
import type { Binary } from "../src/waveforms/binary.ts";
import { type BenchRow, cpuSecondsOf, hasPeer, runPeer, withScratchFolder } from "./harness.ts";
import { saveCandidate } from "./signals.ts";

const SAMPLED_TEMPLATES = 10;
/** For noise, the strain is as long as the lightest binary needs, and that binary is too far to hear. */
const CLASSES: { name: string; networkSnr: number; masses: [number, number][] }[] = [
  {
    name: "BBH",
    networkSnr: 15,
    masses: [
      [35, 30],
      [12, 8],
      [150, 100],
    ],
  },
  {
    name: "NSBH",
    networkSnr: 15,
    masses: [
      [10, 1.4],
      [5, 1.4],
      [20, 2],
    ],
  },
  {
    name: "BNS",
    networkSnr: 15,
    masses: [
      [1.4, 1.4],
      [1.2, 1.1],
      [2, 1.5],
    ],
  },
  { name: "noise", networkSnr: 0.01, masses: [[1, 1]] },
];

/** The templates of one length of buffer and one start of the band. */
interface Scanned {
  seconds: number;
  fLowHz: number;
  templates: Binary[];
}

/** Runs a follow-up once more, and notes what its search scans. */
function scannedBy(candidate: Candidate): Scanned[] {
  const groups = new Map<string, Scanned>();
  const { hits } = SliceSearch.prototype;
  const { scan } = Scanner.prototype;
  let current: Binary[] = [];
  SliceSearch.prototype.hits = function (kind, team) {
    const { deltaFHz, band } = this.context.data;
    const group = groups.get(`${deltaFHz}`) ?? { seconds: 1 / deltaFHz, fLowHz: band.lowHz, templates: [] };
    groups.set(`${deltaFHz}`, group);
    current = group.templates;
    return hits.call(this, kind, team);
  };
  Scanner.prototype.scan = function (patch) {
    current.push(...patch.templates);
    return scan.call(this, patch);
  };
  followUp(candidate, { preset: "paper" });
  Object.assign(SliceSearch.prototype, { hits });
  Object.assign(Scanner.prototype, { scan });
  return [...groups.values()];
}

/** At 1,024 Hz, as our search stops at 512 Hz. Scaled from a sample of each group. */
function pycbcSeconds(candidate: Candidate): Promise<number> {
  return withScratchFolder(async (folder) => {
    const saved = await saveCandidate(folder, candidate);
    const seconds = scannedBy(candidate).map(({ templates: all, ...group }) => {
      const templates = all.filter((_, index) => index % Math.ceil(all.length / SAMPLED_TEMPLATES) === 0);
      const task = { ...saved, ...group, highHz: 512, loudest: templates[0], templates };
      return runPeer<{ secondsPerTemplate: number }>("filter.py", task).secondsPerTemplate * all.length;
    });
    return sum(seconds);
  });
}

function fromTimeAlone([mass1, mass2]: [number, number], networkSnr: number): Candidate {
  const options = { detectors: ["H1", "L1"] as const, seed: 1, networkSnr, sampleRateHz: 4096 };
  const { candidate } = simulateCandidate(injectionOf({ mass1, mass2 }), options);
  return { ...candidate, time: gpsTime(Math.round(gpsSeconds(candidate.time))), triggers: [] };
}

export async function measure(): Promise<BenchRow[]> {
  const withPycbc = hasPeer("pycbc");
  followUp(fromTimeAlone([12, 8], 15));
  const rows: BenchRow[] = [];
  for (const { name, networkSnr, masses } of CLASSES) {
    const runs = masses.map((each) => {
      const candidate = fromTimeAlone(each, networkSnr);
      let summary: Summary | undefined;
      const seconds = cpuSecondsOf(() => {
        summary = followUp(candidate).summary;
      });
      return { candidate, seconds, summary, masses: each };
    });
    const middle = median(runs.map(({ seconds }) => seconds));
    const { candidate, summary, masses: shown } = runs.find(({ seconds }) => seconds === middle) ?? runs[0];
    const all = runs.map(({ seconds }) => seconds.toFixed(1)).join(", ");
    const search = `${summary?.search?.templates} templates in ${summary?.seconds.signal_search.toFixed(1)} s`;
    const memory = `peak memory ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB`;
    rows.push({
      task: `From a time alone, ${name === "noise" ? name : `${name}: ${shown.join(" + ")}`}`,
      seconds: middle,
      peer: withPycbc ? { name: "PyCBC's filter", seconds: await pycbcSeconds(candidate) } : undefined,
      note: `median of ${all} s; ${search}; signal found: ${summary?.signal_found}; ${memory}`,
    });
  }
  return rows;
}
