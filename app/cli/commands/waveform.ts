import type { Command } from "commander";
import { InputError } from "../../../src/errors.ts";
import { tabulate } from "../../../src/numerics/arrays.ts";
import { type Binary, checkedBinary } from "../../../src/waveforms/binary.ts";
import { requireInRange } from "../../../src/waveforms/model.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES, waveformModel } from "../../../src/waveforms/registry.ts";
import { plusSpectrum } from "../../../src/waveforms/spectrum.ts";
import { numberValue, positiveValue } from "../options.ts";

interface Band {
  fLow: number;
  fHigh: number;
  deltaF: number;
}

interface Flags extends Binary, Band {
  waveform: string;
}

const MOST_LINES = 10_000_000;
const LINES_PER_WRITE = 4096;
/** So that 20.3 counts as a multiple of 0.1, which in binary it is not quite. */
const ROUNDING_IN_STEPS = 1e-7;

export function register(program: Command): void {
  program
    .command("waveform")
    .summary("print a waveform in the frequency domain")
    .description(
      "Print h+ at 1 Mpc, face on, in LAL's Fourier convention: one line of frequency, real part and imaginary part " +
        "for each multiple of --delta-f from --f-low to --f-high.",
    )
    .option("--waveform <name>", `the model: ${WAVEFORM_NAMES.join(", ")}`, DEFAULT_WAVEFORM)
    .requiredOption("--mass1 <mass>", "detector-frame mass, in solar masses", positiveValue)
    .requiredOption("--mass2 <mass>", "the other body's mass", positiveValue)
    .option("--spin1z <spin>", "dimensionless spin along the orbit, from -1 to 1", numberValue, 0)
    .option("--spin2z <spin>", "the other body's spin", numberValue, 0)
    .requiredOption("--f-low <hz>", "lowest frequency", positiveValue)
    .requiredOption("--f-high <hz>", "highest frequency", positiveValue)
    .requiredOption("--delta-f <hz>", "step in frequency", positiveValue)
    .addHelpText(
      "after",
      "\nExample:\n  chirpscan waveform --waveform IMRPhenomD --mass1 36 --mass2 29 --f-low 20 --f-high 512 --delta-f 0.25",
    )
    .action(printWaveform);
}

function frequenciesIn({ fLow, fHigh, deltaF }: Band): Float64Array {
  if (fHigh <= fLow) throw new InputError(`--f-high is ${fHigh} Hz. Give a frequency above --f-low, ${fLow} Hz.`);
  const first = Math.max(1, Math.ceil(fLow / deltaF - ROUNDING_IN_STEPS));
  const count = Math.floor(fHigh / deltaF + ROUNDING_IN_STEPS) - first + 1;
  if (count < 1) {
    throw new InputError(
      `--delta-f: no multiple of ${deltaF} Hz lies from ${fLow} to ${fHigh} Hz. Give a smaller step.`,
    );
  }
  if (!(count <= MOST_LINES)) {
    throw new InputError(
      `--delta-f: ${deltaF} Hz makes over ${MOST_LINES} lines. Give a larger step or a narrower band.`,
    );
  }
  return tabulate(count, (index) => (first + index) * deltaF);
}

async function printWaveform(flags: Flags): Promise<void> {
  const model = waveformModel(flags.waveform);
  const binary = checkedBinary(flags, "waveform");
  requireInRange(model, binary);
  const hz = frequenciesIn(flags);
  const endHz = model.endFrequencyHz(binary);
  if (endHz < flags.fLow) {
    console.error(
      `chirpscan: warning: ${model.name} ends at ${endHz.toPrecision(3)} Hz for this binary, below --f-low.`,
    );
  }
  const { real, imaginary } = plusSpectrum(model, binary, flags.fLow, hz);

  for (let start = 0; start < hz.length; start += LINES_PER_WRITE) {
    let lines = "";
    for (let index = start; index < Math.min(hz.length, start + LINES_PER_WRITE); index++) {
      lines += `${Number(hz[index].toPrecision(15))} ${real[index]} ${imaginary[index]}\n`;
    }
    if (!(await written(lines))) return;
  }
}

/** Waits for the reader, so that a long table is not held in memory. False once the reader has gone. */
function written(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
