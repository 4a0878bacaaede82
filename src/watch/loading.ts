// A trigger's strain, less any detector whose data are refused: one bad detector must not cost the others' signal.
import type { FileOf } from "../candidate-files/files.ts";
import { loadCandidate } from "../candidate-files/load.ts";
import { InputError } from "../errors.ts";
import { type Analysis, prepareAnalysis } from "../follow-up/analysis.ts";
import type { Candidate, Settings } from "../follow-up/input.ts";
import { forDetectorsOf, type Request } from "./request.ts";

export interface Delivery {
  strain: FileOf[];
  /** The wait is over, so a file that cannot be read will not become whole. */
  isFinal: boolean;
  warning?: string;
}

export interface Read {
  candidate: Candidate;
  settings: Settings;
}

type Prepared = Read & { analysis: Analysis };

function prepared(read: Read): Prepared {
  return { ...read, analysis: prepareAnalysis(read.candidate, read.settings) };
}

export async function loadUsable(request: Request, triggerPath: string, delivery: Delivery): Promise<Prepared> {
  async function read(strain: FileOf[], notes: string[] = []): Promise<Read> {
    const { triggerFile, settings, ...files } = forDetectorsOf(strain, request);
    return { candidate: await loadCandidate({ ...files, strain, notes, trigger: { path: triggerPath } }), settings };
  }

  async function withoutRefused(refusal: unknown): Promise<Prepared> {
    if (!(refusal instanceof InputError)) throw refusal;
    const usable: FileOf[] = [];
    const notes: string[] = [];
    for (const detector of new Set(delivery.strain.map((file) => file.detector))) {
      const own = delivery.strain.filter((file) => file.detector === detector);
      try {
        prepared(await read(own));
        usable.push(...own);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        notes.push(`${detector} is left out: ${error.message}`);
      }
    }
    if (usable.length === 0 || notes.length === 0) throw refusal;
    return prepared(await read(usable, notes));
  }

  let whole: Read | undefined;
  try {
    whole = await read(delivery.strain);
    return prepared(whole);
  } catch (error) {
    if (!whole && !delivery.isFinal) throw error;
    return withoutRefused(error);
  }
}
