import { z } from "zod";
import { InputError } from "../errors.ts";
import { checked, readJson } from "./json.ts";
import { type Single, singleFrom } from "./single.ts";
import { printable } from "./wording.ts";

const text = z.string().nullish();
const number = z.number().nullish();

const singleSchema = z.object({
  ifo: z.string(),
  search: text,
  mass1: number,
  mass2: number,
  spin1z: number,
  spin2z: number,
  end_time: number,
  end_time_ns: number,
  snr: number,
});

const eventSchema = z.object({
  graceid: text,
  group: text,
  pipeline: text,
  far: number,
  labels: z.unknown().optional(),
  extra_attributes: z.object({ SingleInspiral: z.array(singleSchema).optional() }).nullish(),
});

/** igwn-alert sends a packet for every change to every event, ours included. */
export interface Alert {
  /** Whether the event is itself a follow-up of another trigger. */
  isOptimized: boolean;
}

const objectSchema = z.record(z.string(), z.unknown(), "expected one event of GraceDB");

export interface GracedbEvent {
  singles: Single[];
  falseAlarmRateHz?: number;
  graceId?: string;
  alert?: Alert;
}

/** GraceDB's JSON for an event, or for a superevent with its preferred event inside; or an igwn-alert packet of either. */
export async function readGracedbEvent(path: string): Promise<GracedbEvent> {
  const file = await readJson(path, objectSchema);
  const isPacket = file.object !== undefined;
  const contents = isPacket ? checked(file.object, objectSchema, `${path}: object`) : file;
  const event = checked(contents.preferred_event_data ?? contents, eventSchema, path);
  const rows: Record<string, unknown>[] = event.extra_attributes?.SingleInspiral ?? [];
  if (rows.length === 0) {
    const cause =
      event.group && event.group !== "CBC"
        ? `this is a ${printable(event.group)} event of ${printable(event.pipeline ?? "a search")}, with no template`
        : "this JSON has no extra_attributes.SingleInspiral, so no template";
    throw new InputError(`${path}: ${cause}. Give a CBC event from GraceDB, or --time, --mass1 and --mass2.`);
  }
  const singles = rows.map((row) => {
    const valueIn = (column: string): number | undefined => (typeof row[column] === "number" ? row[column] : undefined);
    return singleFrom(String(row.ifo), valueIn, path);
  });
  const isLabelled = Array.isArray(event.labels) && event.labels.includes("SNR_OPTIMIZED");
  const alert = isPacket ? { isOptimized: isLabelled || rows[0].search === "chirpscan" } : undefined;
  return { singles, falseAlarmRateHz: event.far ?? undefined, graceId: event.graceid ?? undefined, alert };
}
