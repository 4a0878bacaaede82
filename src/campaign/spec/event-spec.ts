// A recorded event in a spec: what `follow-up` takes as flags. The schema checks only its shape. Whether its files
// exist and its masses are possible shows when its case runs, so that one bad event costs one row.
import { resolve } from "node:path";
import { z } from "zod";
import type { CandidateFiles, FileOf } from "../../candidate-files/files.ts";
import type { GpsTime } from "../../detectors/gps-time.ts";
import { type ByDetector, DETECTOR_NAMES, detectorEntries } from "../../detectors/names.ts";
import { parseTime, TIME_REMEDY } from "../../detectors/utc.ts";
import { InputError } from "../../errors.ts";
import { givenMasses } from "../../follow-up/given-masses.ts";
import { type Gate, LONGEST_TIME_WINDOW_SECONDS, SEARCH_MODES } from "../../follow-up/input.ts";
import { priorLimitsSchema } from "../../follow-up/prior-schema.ts";
import type { GivenTiming } from "../../formats/strain/piece.ts";
import { type EventRequest, gwoscIdSchema, zenodoFileSchema } from "../../services/remote-event.ts";

const detector = z.enum(DETECTOR_NAMES);
const path = z.string().min(1);
const paths = z.union([path, z.array(path).min(1)]);
/** By detector, or files that name their own detectors. */
const files = z.union([z.partialRecord(detector, paths), paths]);
/** A string may be UTC, and keeps the nanoseconds that a JSON number loses. */
const time = z.union([z.number(), z.string()]);
const hertz = z.number().positive();

const lowFrequencySchema = z.union([hertz, z.partialRecord(detector, hertz)]);

/** The settings that a spec gives for all its cases, and that an event may give for itself. */
export const settingFields = {
  f_low: lowFrequencySchema.optional(),
  f_high: hertz.optional(),
  f_ref: hertz.optional(),
  prior: priorLimitsSchema.optional(),
  search: z.enum(SEARCH_MODES).optional(),
  time_window: z.number().min(0).max(LONGEST_TIME_WINDOW_SECONDS).optional(),
  auto_gate: z.boolean().optional(),
  p_terrestrial: z.number().min(0).max(1).optional(),
};

/** In the place of a path: what GWOSC publishes for the event. */
const FROM_GWOSC = "gwosc";

const referenceSchema = z.union([
  path,
  z.strictObject({ path, label: z.string().optional() }),
  z.strictObject({ gwosc: gwoscIdSchema }),
  zenodoFileSchema,
]);

const masses = z.strictObject({
  mass1: z.number().optional(),
  mass2: z.number().optional(),
  chirp_mass: z.number().optional(),
  spin1z: z.number().optional(),
  spin2z: z.number().optional(),
});

/** How recorded strain is read, and its noise curves. */
const readingFields = {
  detectors: z.array(detector).min(1).optional(),
  ignore_state: z.boolean().optional(),
  channels: z.partialRecord(detector, z.string()).optional(),
  start_time: z.union([time, z.partialRecord(detector, time)]).optional(),
  sample_rate: z.union([hertz, z.partialRecord(detector, hertz)]).optional(),
  psd: files.optional(),
  asd: files.optional(),
};

/** Strain that holds injections, their table, and what a search found there. Each one found becomes an event. */
export const searchOutputSchema = z.strictObject({
  injections: path,
  triggers: path,
  strain: files,
  ...readingFields,
  match_window: z.number().positive().default(1),
  far_max: z.number().positive().optional(),
});

export type SearchOutputSpec = z.output<typeof searchOutputSchema>;

export const eventSchema = z
  .strictObject({
    ...settingFields,
    name: z.string().min(1),
    time: time.optional(),
    trigger: z.union([masses, path]).optional(),
    coinc_id: z.union([z.string(), z.int()]).optional(),
    strain: files.optional(),
    gwosc: gwoscIdSchema.optional(),
    ...readingFields,
    f_low: z.union([lowFrequencySchema, z.literal("reference")]).optional(),
    gates: z.array(z.strictObject({ detector, time, half_width: z.number().positive() })).optional(),
    reference: referenceSchema.optional(),
  })
  .superRefine((event, context) => {
    const refuse = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    const hasTriggerFile = typeof event.trigger === "string";
    if (!event.strain === !event.gwosc) refuse("strain", 'give either "strain" or "gwosc"');
    if (!event.gwosc && !hasTriggerFile && event.time === undefined)
      refuse("time", "missing (give GPS seconds, or UTC)");
    if (hasTriggerFile && event.time !== undefined) refuse("time", "the trigger file gives the time: leave this out");
    if (hasTriggerFile && event.gwosc) refuse("trigger", 'with "gwosc", give masses or nothing');
    for (const key of ["start_time", "sample_rate"] as const) {
      if (event.gwosc && event[key] !== undefined) refuse(key, "GWOSC's strain has its own: leave this out");
    }
    if (event.f_low === "reference" && !zenodoFileOf(event)) refuse("f_low", '"reference" needs a reference on Zenodo');
  });

export type EventSpec = z.output<typeof eventSchema>;

export function zenodoFileOf({ reference }: { reference?: unknown }): z.output<typeof zenodoFileSchema> | undefined {
  return zenodoFileSchema.safeParse(reference).data;
}

function checkedTime(given: number | string, origin: string): GpsTime {
  const parsed = parseTime(String(given));
  if (!parsed) throw new InputError(`${origin} is ${given}. ${TIME_REMEDY}`);
  return parsed;
}

export function filesOf(given: z.output<typeof files> | undefined, specFolder: string): FileOf[] {
  if (given === undefined) return [];
  if (typeof given === "string" || Array.isArray(given)) {
    return [given].flat().map((name) => ({ path: resolve(specFolder, name) }));
  }
  const byDetector: ByDetector<string | string[]> = given;
  return detectorEntries(byDetector).flatMap(([detector, names]) =>
    filesOf(names, specFolder).map((file) => ({ ...file, detector })),
  );
}

/** As far as the spec gives them: for an event from GWOSC, the catalogue has the rest. */
export function timeAndMassesOf({ name, time, trigger }: EventSpec): Omit<EventRequest, "gwosc"> {
  return {
    time: time === undefined ? undefined : checkedTime(time, `${name}: time`),
    ...(typeof trigger === "object" && givenMasses({ ...trigger, chirpMass: trigger.chirp_mass }, `${name}: trigger`)),
  };
}

export function timingOf({ name, start_time: start, sample_rate }: EventSpec): GivenTiming {
  const parsed = (given: number | string): GpsTime => checkedTime(given, `${name}: start_time`);
  if (typeof start !== "object")
    return { startTime: start === undefined ? undefined : parsed(start), sampleRateHz: sample_rate };
  const starts = detectorEntries<number | string>(start).map(([detector, given]) => [detector, parsed(given)]);
  return { startTime: Object.fromEntries(starts), sampleRateHz: sample_rate };
}

/** The name under which GWOSC has the event's reference, if that comes from there. */
export function gwoscReferenceOf({ reference, gwosc, name }: EventSpec): string | undefined {
  if (reference === FROM_GWOSC) return gwosc ?? name;
  return typeof reference === "object" && "gwosc" in reference ? reference.gwosc : undefined;
}

/** A reference that is a file here: posterior samples, or a catalogue. */
export function localReferenceOf(
  { reference }: Pick<EventSpec, "reference">,
  specFolder: string,
): { path: string; label?: string } | undefined {
  if (reference === FROM_GWOSC) return undefined;
  if (typeof reference === "string") return { path: resolve(specFolder, reference) };
  return reference && "path" in reference ? { ...reference, path: resolve(specFolder, reference.path) } : undefined;
}

export function triggerFileOf(
  { trigger, coinc_id }: EventSpec,
  specFolder: string,
): CandidateFiles["trigger"] | undefined {
  return typeof trigger === "string"
    ? { path: resolve(specFolder, trigger), coincId: coinc_id?.toString() }
    : undefined;
}

export function gatesOf({ name, gates }: EventSpec): Gate[] | undefined {
  return gates?.map((gate) => ({
    detector: gate.detector,
    time: checkedTime(gate.time, `${name}: a gate's time`),
    halfWidthSeconds: gate.half_width,
  }));
}
