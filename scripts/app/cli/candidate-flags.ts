// The flags that say where a candidate's data is.
import { type Command, InvalidArgumentError } from "commander";
import type { CandidateFiles, FileOf } from "../../../src/candidate-files/files.ts";
import type { GpsTime } from "../../../src/detectors/gps-time.ts";
import type { DetectorName } from "../../../src/detectors/names.ts";
import { InputError } from "../../../src/errors.ts";
import { type GivenMasses, givenMasses } from "../../../src/follow-up/given-masses.ts";
import type { Binary } from "../../../src/waveforms/binary.ts";
import { eachValue, withDetector } from "./analysis-flags.ts";
import { detectorsValue, gpsValue, numberValue } from "./options.ts";
import { addTimingFlags, type TimingFlags, timingFrom } from "./timing-flags.ts";

export interface CandidateFlags extends Partial<Binary>, TimingFlags {
  strain?: FileOf[];
  psd?: FileOf[];
  asd?: FileOf[];
  channel?: [DetectorName, string][];
  detectors?: DetectorName[];
  time?: GpsTime;
  chirpMass?: number;
  trigger?: string;
  coincId?: string;
  event?: string;
  gwoscUrl?: string;
}

export function fileValue(text: string): FileOf {
  const { detector, rest } = withDetector(text);
  if (rest === "") throw new InvalidArgumentError("Give FILE or IFO=FILE.");
  return { detector, path: rest };
}

export function channelValue(text: string): [DetectorName, string] {
  const { detector, rest } = withDetector(text);
  if (!detector || rest === "") throw new InvalidArgumentError("Give IFO:NAME, such as H1:GDS-CALIB_STRAIN.");
  return [detector, rest];
}

export function addCandidateFlags(command: Command): Command {
  command.option(
    "--strain <[IFO=]file...>",
    "strain as HDF5, GWF, a frame cache, NumPy arrays or text; consecutive files are joined",
    eachValue(fileValue),
  );
  return addTimingFlags(command)
    .option("--channel <IFO:name...>", "the channel, in a file that has several", eachValue(channelValue))
    .option("--detectors <IFO...>", "use only these (default: all that have data)", detectorsValue)
    .option("--psd <IFO=file...>", "power spectral density (default: estimated from the strain)", eachValue(fileValue))
    .option("--asd <IFO=file...>", "amplitude spectral density", eachValue(fileValue))
    .option("--time <gps|utc>", "time of the merger, as GPS seconds or such as 2015-09-14T09:50:45", gpsValue)
    .option("--mass1 <m>", "optional hints, in solar masses, best in the detector frame", numberValue)
    .option("--mass2 <m>", "", numberValue)
    .option("--chirp-mass <m>", "", numberValue)
    .option("--spin1z <x>", "aligned spins that go with both masses (default: 0)", numberValue)
    .option("--spin2z <x>", "", numberValue)
    .option("--trigger <file>", "coinc.xml or GraceDB JSON, in place of --time and the masses")
    .option("--coinc-id <id>", "which coinc, in a file that has many")
    .option("--event <name>", "take strain, time and masses from GWOSC")
    .option("--gwosc-url <url>", "another server for --event");
}

function massesOf(flags: CandidateFlags): GivenMasses {
  return givenMasses(flags, "--mass1, --mass2, --chirp-mass, --spin1z or --spin2z");
}

function triggerOf(flags: CandidateFlags): CandidateFiles["trigger"] {
  const { trigger: path, coincId, time } = flags;
  const masses = massesOf(flags);
  if (path === undefined && time) return { time, ...masses };
  if (path !== undefined && !time && !masses.binary && !masses.hint) return { path, coincId };
  throw new InputError("Give either --time, with masses if you know them, or else --trigger, or else --event.");
}

/** With `--event`, this downloads what the cache does not hold. */
export async function candidateFilesFrom(flags: CandidateFlags): Promise<CandidateFiles> {
  const { strain, detectors, psd, asd, event, time, gwoscUrl } = flags;
  if (event !== undefined) {
    if (strain || flags.trigger)
      throw new InputError("--event brings its own strain and trigger. Leave --strain and --trigger out.");
    if (flags.startTime || flags.sampleRate) {
      throw new InputError("--event brings strain with its own times. Leave --start-time and --sample-rate out.");
    }
    const { fetchEvent } = await import("../../../src/services/remote-event.ts");
    const files = await fetchEvent(
      { gwosc: event, detectors, time, ...massesOf(flags) },
      { gwoscUrl, onProgress: console.error },
    );
    return { ...files, psd, asd };
  }
  if (!strain) throw new InputError("There is no strain to analyse. Give --strain FILE, or --event NAME.");
  return {
    strain,
    ...timingFrom(flags),
    detectors,
    psd,
    asd,
    channels: Object.fromEntries(flags.channel ?? []),
    trigger: triggerOf(flags),
  };
}
