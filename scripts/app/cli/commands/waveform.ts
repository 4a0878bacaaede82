import type { Command } from "commander";
import { InputError } from "../../../../src/errors.ts";
import { tabulate } from "../../../../src/numerics/arrays.ts";
import { requireTaken } from "../../../../src/waveforms/extras.ts";
import { checkedSource, type SourceValues } from "../../../../src/waveforms/full-binary.ts";
import { requireInRange } from "../../../../src/waveforms/model.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES, waveformModel } from "../../../../src/waveforms/registry.ts";
import { endFrequencyOf, lalPolarizations } from "../../../../src/waveforms/spectrum.ts";
import type { View } from "../../../../src/waveforms/spin-angles.ts";
import { positiveValue } from "../options.ts";
import { addSourceFlags, givenReferenceHz, type ReferenceFlag } from "../source-flags.ts";

interface Band {
  fLow: number;
  fHigh: number;
  deltaF: number;
}

interface Flags extends SourceValues, View, ReferenceFlag, Band {
  waveform: string;
  polarizations?: boolean;
}

const MOST_LINES = 10_000_000;
const LINES_PER_WRITE = 4096;
/** So that 20.3 counts as a multiple of 0.1, which in binary it is not quite. */
const ROUNDING_IN_STEPS = 1e-7;

export function register(program: Command): void {
  const command = program
    .command("waveform")
    .summary("print a waveform in the frequency domain")
    .description(
      "Print h+ at 1 Mpc, in LAL's Fourier convention and with its origins of time and phase: one line of frequency, " +
        "real part and imaginary part for each multiple of --delta-f from --f-low to --f-high. Angles are in radians.",
    )
    .option("--waveform <name>", `the model: ${WAVEFORM_NAMES.join(", ")}`, DEFAULT_WAVEFORM);
  addSourceFlags(command, { inclination: 0, reference: "--f-low" })
    .requiredOption("--f-low <hz>", "lowest frequency", positiveValue)
    .requiredOption("--f-high <hz>", "highest frequency", positiveValue)
    .requiredOption("--delta-f <hz>", "step in frequency", positiveValue)
    .option("--polarizations", "print the real and imaginary parts of h× too")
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
  const referenceHz = givenReferenceHz(flags);
  const source = checkedSource({ ...flags, referenceHz: referenceHz ?? flags.fLow }, "waveform");
  requireInRange(model, source.binary);
  requireTaken(model, source);
  const hz = frequenciesIn(flags);
  const endHz = endFrequencyOf(model, source);
  if (endHz < flags.fLow) {
    console.error(
      `chirpscan: warning: ${model.name} ends at ${endHz.toPrecision(3)} Hz for this binary, below --f-low.`,
    );
  }
  const { plus, cross } = lalPolarizations(model, source, flags, hz, referenceHz !== undefined);
  const columns = flags.polarizations ? [plus.real, plus.imag, cross.real, cross.imag] : [plus.real, plus.imag];

  for (let start = 0; start < hz.length; start += LINES_PER_WRITE) {
    let lines = "";
    for (let index = start; index < Math.min(hz.length, start + LINES_PER_WRITE); index++) {
      lines += `${Number(hz[index].toPrecision(15))} ${columns.map((column) => column[index]).join(" ")}\n`;
    }
    if (!(await written(lines))) return;
  }
}

/** Waits for the reader, so that a long table is not held in memory. False once the reader has gone. */
function written(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
