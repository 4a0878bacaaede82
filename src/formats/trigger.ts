import type { GpsTime } from "../detectors/gps-time.ts";
import type { ByDetector } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { NoiseCurve } from "../signal/noise-curve.ts";
import type { Binary } from "../waveforms/binary.ts";
import type { Alert } from "./gracedb-event.ts";
import { kindOf, wrongKind } from "./kind.ts";
import { type LigolwDocument, readDocument } from "./ligolw/document.ts";
import { eventIn } from "./ligolw/event.ts";
import { noiseCurvesIn } from "./ligolw/series.ts";
import { loudestOf, type Single } from "./single.ts";

/** What a search says of a candidate. The time and the template are those of its loudest detector. */
export interface Trigger {
  time: GpsTime;
  binary: Binary;
  snr: ByDetector<number>;
  /** The curves inside the file, if any. */
  noise: ByDetector<NoiseCurve>;
  falseAlarmRateHz?: number;
  graceId?: string;
  /** Present if the file is an igwn-alert packet. */
  alert?: Alert;
}

/** From a coinc.xml, in which `coincId` chooses among several coincs, or from GraceDB's JSON. */
export async function readTrigger(path: string, coincId?: string): Promise<Trigger> {
  const kind = await kindOf(path);
  if (kind === "json") {
    const { readGracedbEvent } = await import("./gracedb-event.ts");
    const { singles, ...rest } = await readGracedbEvent(path);
    return { ...summaryOf(singles, path), noise: {}, ...rest };
  }
  if (kind !== "xml") throw wrongKind(path, kind, "a trigger that chirpscan reads", "a coinc.xml or GraceDB's JSON");
  return triggerIn(await readDocument(path), coincId);
}

export function triggerIn(document: LigolwDocument, coincId?: string): Trigger {
  const path = document.origin;
  const { singles, falseAlarmRateHz } = eventIn(document, coincId);
  if (singles.some((single) => single.slideSeconds !== singles[0].slideSeconds)) {
    throw new InputError(
      `${path}: this coinc is from a time slide, so its triggers are not at one time. Give a zero-lag one.`,
    );
  }
  return { ...summaryOf(singles, path), noise: noiseCurvesIn(document), falseAlarmRateHz };
}

function summaryOf(singles: Single[], origin: string): Pick<Trigger, "time" | "binary" | "snr"> {
  const { time, binary, detector } = loudestOf(singles);
  if (!time) throw new InputError(`${origin}: the trigger in ${detector} has no end_time. Give one with its time.`);
  const heard = singles.filter((single) => single.snr !== undefined);
  return { time, binary, snr: Object.fromEntries(heard.map((single) => [single.detector, single.snr])) };
}
