import { type Command, InvalidArgumentError, Option } from "commander";
import { DETECTOR_NAMES } from "../../../../src/detectors/names.ts";
import { gpsText } from "../../../../src/formats/gps-text.ts";
import { DEFAULT_PLACEMENT } from "../../../../src/simulation/injection.ts";
import { TIDE_ORIGINS, tideOriginNamed } from "../../../../src/simulation/tide-origins.ts";
import { DEFAULT_REFERENCE_HZ } from "../../../../src/waveforms/full-binary.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES } from "../../../../src/waveforms/registry.ts";
import { eachValue } from "../analysis-flags.ts";
import { fileValue } from "../candidate-flags.ts";
import { detectorsValue, gpsValue, numberValue, positiveValue, wholeValue } from "../options.ts";
import type { SimulateFlags } from "../simulated-files.ts";
import { addSourceFlags, angleValue, anyAngle } from "../source-flags.ts";

const SAMPLE_RATES_HZ = [1024, 2048, 4096, 8192, 16384];

function tidesValue(text: string): string {
  const origin = tideOriginNamed(text);
  if (!origin) throw new InvalidArgumentError(`Give one of ${TIDE_ORIGINS.join(", ")}.`);
  return origin;
}

function sampleRateValue(text: string): number {
  const hz = numberValue(text);
  if (!SAMPLE_RATES_HZ.includes(hz)) throw new InvalidArgumentError(`Give one of ${SAMPLE_RATES_HZ.join(", ")}.`);
  return hz;
}

export function register(program: Command): void {
  const { ra, dec, inclination, polarization, time } = DEFAULT_PLACEMENT;
  const command = program
    .command("simulate")
    .summary("make strain files and a trigger to try follow-up on")
    .description(
      "Write simulated strain, its PSDs, the trigger that the stand-in search finds in it, and the true values. " +
        "Prints the follow-up command that reads them. Angles are in radians.",
    );
  addSourceFlags(command, { inclination, reference: String(DEFAULT_REFERENCE_HZ) })
    .addOption(
      new Option("--tides <origin>", `in place of --lambda1 and --lambda2: ${TIDE_ORIGINS.join(", ")}`)
        .argParser(tidesValue)
        .conflicts(["lambda1", "lambda2"]),
    )
    .option("--distance <mpc>", "luminosity distance", positiveValue)
    .addOption(
      new Option("--snr <snr>", "optimal network SNR, in place of --distance")
        .argParser(positiveValue)
        .conflicts("distance"),
    )
    .option("--ra <angle>", "right ascension", anyAngle, ra)
    .option("--dec <angle>", "declination", angleValue(-Math.PI / 2, Math.PI / 2, "-π/2 to π/2"), dec)
    .option("--polarization <angle>", "polarisation angle", anyAngle, polarization)
    .addOption(
      new Option("--time <gps>", "of the merger, at the geocentre").argParser(gpsValue).default(time, gpsText(time)),
    )
    .option("--detectors <IFO...>", `any of ${DETECTOR_NAMES.join(", ")} (default: H1 L1)`, detectorsValue)
    .addOption(
      new Option("--noise <kind>", "none writes the signal alone").choices(["gaussian", "none"]).default("gaussian"),
    )
    .option("--psd <IFO=file...>", "power spectral density (default: O4a-like curves)", eachValue(fileValue))
    .option("--asd <IFO=file...>", "amplitude spectral density", eachValue(fileValue))
    .option("--waveform <name>", `the model: ${WAVEFORM_NAMES.join(", ")}`, DEFAULT_WAVEFORM)
    .option("--f-low <hz>", "the signal is whole from here up (default: 20)", positiveValue)
    .option("--sample-rate <hz>", "of the strain (default: 4096, or 2048 for heavy binaries)", sampleRateValue)
    .option("--seed <n>", "seed of the noise", wholeValue, 1)
    .requiredOption("--out <dir>", "folder for the files")
    .addHelpText("after", "\nExample:\n  chirpscan simulate --mass1 36 --mass2 29 --distance 1000 --out signal")
    .action(async (flags: SimulateFlags) => {
      const { writeSimulation } = await import("../simulated-files.ts");
      console.log(await writeSimulation(flags));
    });
}
