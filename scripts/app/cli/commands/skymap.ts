import { realpath, stat } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import type { Command } from "commander";
import { InputError, messageOf } from "../../../../src/errors.ts";
import { writeAtomically } from "../../../../src/formats/atomic-file.ts";
import { ownerOf, refusalToReplace } from "../../../../src/formats/own-files.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES } from "../../../../src/waveforms/registry.ts";
import { positiveValue } from "../options.ts";

interface Flags {
  psdFile?: string;
  coincId?: string;
  waveform?: string;
  fLow: number;
  object?: string;
  out: string;
}

const BAYESTAR_F_LOW_HZ = 30;

export function register(program: Command): void {
  program
    .command("skymap")
    .summary("make a 3D sky map from a coinc.xml")
    .description("Localise a search's coincidence with BAYESTAR's method and defaults, as a multi-order FITS file.")
    .argument("<coinc.xml>", "the triggers, with or without SNR series; may be gzipped")
    .option("--psd-file <psd.xml>", "noise curves, if the coinc.xml has none or others should serve")
    .option("--coinc-id <id>", "which coincidence, in a file that holds several")
    .option(
      "--waveform <name>",
      `${WAVEFORM_NAMES.join(", ")} (default: TaylorF2 below a total mass of 4, else ${DEFAULT_WAVEFORM})`,
    )
    .option("--f-low <hz>", "where the search's filter started", positiveValue, BAYESTAR_F_LOW_HZ)
    .option("--object <name>", "the candidate's name, for the header")
    .requiredOption("--out <file.fits>", "where to write the map; gzipped if the name ends in .gz")
    .addHelpText("after", "\nExample:\n  chirpscan skymap coinc.xml --psd-file psd.xml.gz --out skymap.multiorder.fits")
    .action(writeSkyMap);
}

async function writeSkyMap(path: string, flags: Flags): Promise<void> {
  const { readCoinc } = await import("../../../../src/formats/ligolw/coinc-reader.ts");
  const { encodeSkyMap } = await import("../../../../src/formats/fits-sky-map.ts");
  const { bayestarTemplate } = await import("../../../../src/sky/bayestar-template.ts");
  const { localize } = await import("../../../../src/sky/localize.ts");
  const { credibleArea } = await import("../../../../src/sky/statistics.ts");

  const coinc = await readCoinc(path, { coincId: flags.coincId, psdPath: flags.psdFile });
  await requireReplaceable(flags.out, [path, flags.psdFile ?? path]);
  const template = bayestarTemplate(coinc.binary, flags.fLow, flags.waveform);
  const started = performance.now();
  const map = namingFile(path, () => localize(coinc, template));
  const runtimeSeconds = (performance.now() - started) / 1000;
  if (!coinc.triggers.some(({ series }) => series)) {
    console.error(`warning: ${path} has no SNR series, so noiseless ones stand in. The area may be too small.`);
  }
  const detectors = coinc.triggers.map(({ detector }) => detector);
  const bytes = encodeSkyMap(map, { time: map.time, detectors, runtimeSeconds, object: flags.object });
  await writeAtomically(flags.out, flags.out.endsWith(".gz") ? gzipSync(bytes) : bytes).catch((error) => {
    throw new InputError(`--out: ${flags.out} cannot be written (${messageOf(error)}). Give another path.`);
  });

  const short = (value: number): number => Number(value.toPrecision(3));
  console.log(`Detectors  ${detectors.join(", ")}`);
  console.log(`Area       ${short(credibleArea(map, 0.5))} deg² at 50%, ${short(credibleArea(map, 0.9))} deg² at 90%`);
  console.log(`Distance   ${short(map.distanceMeanMpc)} ± ${short(map.distanceStdMpc)} Mpc`);
  console.log(`Map        ${flags.out}`);
}

async function requireReplaceable(out: string, inputs: string[]): Promise<void> {
  const existing = await stat(out).catch(() => undefined);
  if (!existing) return;
  if (!existing.isFile()) throw new InputError(`--out: ${out} is a folder or a device. Name a file, such as map.fits.`);
  const [target, ...sources] = await Promise.all([out, ...inputs].map((file) => realpath(file)));
  if (sources.includes(target))
    throw new InputError(`--out: ${out} is an input, and would be lost. Name another file.`);
  if ((await ownerOf(target)) === "another") throw refusalToReplace(out, "Remove it first, or name another file.");
}

/** The physics knows nothing of files, so its refusals get the file's name here. */
function namingFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && !error.message.startsWith(path))
      throw new InputError(`${path}: ${error.message}`);
    throw error;
  }
}
