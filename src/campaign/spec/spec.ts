import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { z } from "zod";
import { InputError, messageOf } from "../../errors.ts";
import { analysisModel, DEFAULT_PRESET, PRESET_NAMES } from "../../follow-up/input.ts";
import { checked } from "../../formats/json.ts";
import { PACKAGE_ROOT } from "../../installation.ts";
import { simulationFields } from "../../simulation/spec.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../../waveforms/registry.ts";
import { FILES } from "../store/layout.ts";
import type { Campaign } from "../store/manifest.ts";
import { type EventSpec, eventSchema, searchOutputSchema, settingFields } from "./event-spec.ts";

const SPEC_FORMAT = 1;
const SHIPPED_FOLDER = join(PACKAGE_ROOT, "campaigns");
export const SOURCES = ["events", "population", "injections", "search_output"] as const;

/** In any letter case; gives the registry's spelling. */
const modelName = z.string().transform((name, context) => {
  try {
    return waveformModel(name).name;
  } catch (error) {
    context.addIssue({ code: "custom", message: messageOf(error) });
    return z.NEVER;
  }
});

const specSchema = z
  .strictObject({
    format_version: z.int().max(SPEC_FORMAT, "this spec is for a newer chirpscan").optional(),
    name: z.string().min(1).optional(),
    description: z.string().optional(),
    seed: z.int().nonnegative().default(1),
    presets: z.array(z.enum(PRESET_NAMES)).min(1).default([DEFAULT_PRESET]),
    waveform: z.preprocess((names) => [names ?? DEFAULT_WAVEFORM].flat(), z.array(modelName).min(1)),
    eos: z.string().optional(),
    events: z.array(eventSchema).min(1).optional(),
    search_output: searchOutputSchema.optional(),
    reference: z.string().min(1).optional(),
    ...settingFields,
    ...simulationFields,
    injection_waveform: modelName.optional(),
  })
  .superRefine((spec, context) => {
    const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
    if (SOURCES.filter((key) => spec[key] !== undefined).length !== 1) {
      refuse([], 'give exactly one of "events", "population" and "injections", or else "search_output"');
    }
    for (const key of ["noise", "noise_estimate_seconds", "injection_waveform", "injection_tides"] as const) {
      if (spec.events && spec[key] !== undefined) refuse([key], "this is for simulated signals, not for events");
      if (spec.search_output && spec[key] !== undefined)
        refuse([key], "the signals of a search's output are in its strain already");
    }
    if (spec.search_output && (spec.search ?? "never") !== "never") {
      refuse(["search"], "the search's own trigger is the baseline, so it is followed as it is: leave this out");
    }
    if (spec.reference && !spec.events) refuse(["reference"], "this is for events");
    const boxes = [...(spec.population?.groups ?? []).map(({ prior }) => prior), spec.injections?.resample_to_prior];
    if (spec.prior?.distance_prior === "comoving" && boxes.some((box) => box && !box.distance_prior)) {
      refuse(
        ["prior", "distance_prior"],
        "signals that are drawn from a prior are analysed with that one: give it there",
      );
    }
    try {
      for (const preset of spec.presets) for (const waveform of spec.waveform) analysisModel({ preset, waveform });
    } catch (error) {
      refuse(["waveform"], messageOf(error));
    }
    for (const [index, group] of (spec.population?.groups ?? []).entries()) {
      try {
        if (group.injection_waveform) waveformModel(group.injection_waveform);
      } catch (error) {
        refuse(["population", "groups", index, "injection_waveform"], messageOf(error));
      }
    }
    const names = new Set<string>();
    for (const [index, { name }] of (spec.events ?? []).entries()) {
      if (names.has(name)) refuse(["events", index, "name"], `an earlier event is named ${name} too`);
      names.add(name);
    }
  })
  .transform((spec) => ({
    ...spec,
    events: spec.events?.map((event): EventSpec => ({ reference: spec.reference, ...event })),
    injection_waveform: spec.injection_waveform ?? spec.waveform[0],
  }));

export type Spec = z.output<typeof specSchema>;

export function checkedSpec(value: unknown, origin: string): Spec {
  return checked(value, specSchema, origin);
}

export function specOf({ folder, manifest }: Campaign): Spec {
  return checkedSpec(manifest.spec, join(folder, FILES.manifest));
}

/** Where the spec's relative paths start. */
export function specFolderOf({ folder, manifest }: Campaign): string {
  const { absolute, relative } = manifest.spec_folder;
  return existsSync(absolute) ? absolute : resolve(folder, relative);
}

/** A file, or else the name of a shipped campaign. */
export function findSpec(given: string): string {
  const isFile = existsSync(given) && !statSync(given).isDirectory();
  if (isFile) return given;
  const shipped = readdirSync(SHIPPED_FOLDER).filter((file) => file.endsWith(".json"));
  const match = shipped.find((file) => file === given || file === `${given}.json`);
  if (match) return join(SHIPPED_FOLDER, match);
  const names = shipped.map((file) => basename(file, ".json")).join(", ");
  throw new InputError(`${given} is neither a file nor a shipped campaign. Give a JSON spec, or one of ${names}.`);
}
