// The flags that say how a candidate is analysed, shared by `follow-up` and `watch`.
import { existsSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { adviceOnDetector, type ByDetector, type DetectorName, isDetectorName } from "../../../src/detectors/names.ts";
import { InputError } from "../../../src/errors.ts";
import {
  analysisModel,
  DEFAULT_PRESET,
  type Gate,
  PRESET_NAMES,
  type PresetName,
  referenceHzOf,
  SEARCH_MODES,
  type SearchMode,
  type Settings,
  timeWindowOf,
} from "../../../src/follow-up/input.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES, waveformModel } from "../../../src/waveforms/registry.ts";
import { gpsValue, numberValue, positiveValue, wholeValue } from "./options.ts";

/** A flag's value for one detector, or for all. */
export interface ValueFor<Value> {
  detector?: DetectorName;
  value: Value;
}

export interface AnalysisFlags {
  preset: PresetName;
  waveform?: string;
  search?: SearchMode;
  timeWindow?: number;
  prior?: string;
  eos?: string;
  fLow?: ValueFor<number>[];
  fHigh?: number;
  fRef?: number;
  gate?: Gate[];
  autoGate: boolean;
  ignoreState?: boolean;
  pTerrestrial?: number;
  filter?: Settings["filter"];
  seed?: number;
}

/** A parser for a flag that takes several values or is repeated. */
export function eachValue<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** Splits "H1=rest" or "H1:rest". Text that starts otherwise names no detector, and nor does a path such as "snr=10.h5". */
export function withDetector(text: string): { detector?: DetectorName; rest: string } {
  const [, given, rest] = /^(\w+)=(.*)$/s.exec(text) ?? /^([a-z]{1,2}\d|CE|ET):(.*)$/is.exec(text) ?? [];
  if (given === undefined) return { rest: text };
  const name = given.toUpperCase();
  if (isDetectorName(name)) return { detector: name, rest };
  if (existsSync(text)) return { rest: text };
  throw new InvalidArgumentError(`${given} is not the name of a detector. ${adviceOnDetector(given)}`);
}

/** A parser for "[IFO=]value". */
export function valueFor<Value>(parse: (text: string) => Value): (text: string) => ValueFor<Value> {
  return (text) => {
    const { detector, rest } = withDetector(text);
    return { detector, value: parse(rest) };
  };
}

function gateValue(text: string): Gate {
  const { detector, rest } = withDetector(text);
  const [time, halfWidth = "0.125", extra] = rest.split(/[,:]/);
  if (!detector || extra !== undefined) throw new InvalidArgumentError("Give a gate as IFO=GPS or IFO=GPS,HALF_WIDTH.");
  return { detector, time: gpsValue(time), halfWidthSeconds: positiveValue(halfWidth) };
}

function probabilityValue(text: string): number {
  const value = numberValue(text);
  if (value < 0 || value > 1) throw new InvalidArgumentError("Give a probability from 0 to 1.");
  return value;
}

export function addAnalysisFlags(command: Command): Command {
  return command
    .addOption(new Option("--preset <name>", "the method").choices(PRESET_NAMES).default(DEFAULT_PRESET))
    .option(
      "--waveform <name>",
      `${WAVEFORM_NAMES.join(", ")} (default: ${DEFAULT_WAVEFORM}, or with tides if coherent finds a neutron star)`,
    )
    .addOption(
      new Option(
        "--search [when]",
        "search for the signal; auto: unless the trigger is good (default: auto; never in watch)",
      )
        .choices(SEARCH_MODES)
        .preset("auto"),
    )
    .option("--time-window <seconds>", "how far either side of the time a search may look (default: 1)", numberValue)
    .option("--prior <file>", "JSON limits of the coherent preset's prior")
    .option("--eos <file>", "mass-radius curves, in place of the shipped ones")
    .option(
      "--f-low <[IFO=]hz...>",
      "start of the band (default: 24, or 20 above 30 solar masses)",
      eachValue(valueFor(positiveValue)),
    )
    .option("--f-high <hz>", "end of the band (default: 2048)", positiveValue)
    .option("--f-ref <hz>", "where the spins of IMRPhenomXPHM are given (default: 20)", positiveValue)
    .option(
      "--gate <IFO=gps[,half-width]...>",
      "remove a stretch of strain (default: 0.125 s either side)",
      eachValue(gateValue),
    )
    .option("--no-auto-gate", "leave loud glitches in")
    .option("--ignore-state", "use a detector even where its frames say that it is not observing")
    .option("--p-terrestrial <p>", "the search's probability that this is noise (default: unknown)", probabilityValue)
    .addOption(
      new Option("--filter <name>", "direct is the slow yardstick (default: fast)").choices(["fast", "direct"]),
    )
    .option("--seed <n>", "seed of the random draws (default: 1)", wholeValue);
}

/** A value with no detector serves those of `detectors` that have none of their own. */
export function forAllOrEach<Value>(
  flag: string,
  given: ValueFor<Value>[],
  detectors: readonly DetectorName[],
): Value | ByDetector<Value> | undefined {
  const names = given.map(({ detector }) => detector);
  if (new Set(names).size < names.length) throw new InputError(`${flag} has two values for one detector. Give one.`);
  const common = given.find(({ detector }) => !detector)?.value;
  const own = given.filter(({ detector }) => detector).map(({ detector, value }) => [detector, value]);
  if (own.length === 0) return common;
  return Object.fromEntries([...detectors.map((detector) => [detector, common]), ...own]);
}

/** Reads the files that the flags name. */
export async function settingsFrom(flags: AnalysisFlags, detectors: readonly DetectorName[]): Promise<Settings> {
  const { preset, fHigh, gate, autoGate, pTerrestrial, filter, seed } = flags;
  const settings: Settings = { preset, fHighHz: fHigh, gates: gate, autoGate, pTerrestrial, filter, seed };
  settings.ignoreState = flags.ignoreState;
  if (flags.waveform !== undefined) settings.waveform = waveformModel(flags.waveform).name;
  settings.referenceHz = flags.fRef;
  referenceHzOf(settings);
  if (!analysisModel(settings).harmonics && flags.fRef !== undefined) {
    console.error("warning: --f-ref has an effect only with IMRPhenomXPHM and IMRPhenomXHM.");
  }
  settings.search = flags.search;
  settings.timeWindowSeconds = flags.timeWindow;
  timeWindowOf(settings);
  settings.fLowHz = forAllOrEach("--f-low", flags.fLow ?? [], detectors);
  if (flags.prior !== undefined) {
    if (preset !== "coherent") console.error(`warning: --prior has no effect on the preset ${preset}.`);
    const { readJson } = await import("../../../src/formats/json.ts");
    const { priorLimitsSchema } = await import("../../../src/follow-up/prior-schema.ts");
    settings.prior = await readJson(flags.prior, priorLimitsSchema);
  }
  if (flags.eos !== undefined) {
    const { readEquationsOfState } = await import("../../../src/formats/equations-of-state.ts");
    settings.equationsOfState = await readEquationsOfState(flags.eos);
  }
  return settings;
}
