// Writes everything that one follow-up found into a folder.
import { basename, join, resolve } from "node:path";
import { detectorEntries } from "../detectors/names.ts";
import type { Analysis } from "../follow-up/analysis.ts";
import { loudestTrigger } from "../follow-up/filtering.ts";
import type { FollowUp } from "../follow-up/results.ts";
import { spectrumViews } from "../follow-up/spectrum-view.ts";
import { withFixedTides } from "../follow-up/tides.ts";
import { whitenedViews } from "../follow-up/whitened.ts";
import { writeAtomically, writeJson } from "../formats/atomic-file.ts";
import { encodeSkyMap } from "../formats/fits-sky-map.ts";
import { encodeCoinc } from "../formats/ligolw/coinc-writer.ts";
import { writePesummary } from "../formats/posterior/pesummary-writer.ts";
import { writeParquet } from "../formats/table/parquet-writer.ts";
import { joined } from "../numerics/arrays.ts";
import { removeProducts } from "./folder.ts";

type Stage = FollowUp["iterations"][number];

/** Every template filtered. The weights of each iteration sum to 1. */
function templateColumns({ iterations }: FollowUp): Record<string, Float64Array | Int32Array> {
  const column = (pick: (stage: Stage, index: number) => ArrayLike<number>): Float64Array =>
    joined(iterations.map(pick));
  const snrColumns = detectorEntries(iterations[0].bank.snr).map(([detector]) => [
    `snr_${detector}`,
    column(({ bank }) => bank.snr[detector] ?? []),
  ]);
  return {
    iteration: new Int32Array(column(({ bank }, index) => new Int32Array(bank.mass1.length).fill(index + 1))),
    mass1: column(({ bank }) => bank.mass1),
    mass2: column(({ bank }) => bank.mass2),
    spin1z: column(({ bank }) => bank.spin1z),
    spin2z: column(({ bank }) => bank.spin2z),
    ...Object.fromEntries(snrColumns),
    network_snr: column(({ bank }) => bank.networkSnr),
    log_likelihood: column(({ posterior }) => posterior.logLikelihood),
    log_prior: column(({ posterior }) => posterior.logPrior),
    weight: column(({ posterior }) => posterior.weights),
  };
}

/** `title` names the candidate on its page and in its sky map. summary.json comes last, so it marks a whole folder. */
export async function writeProducts(
  folder: string,
  analysis: Analysis,
  followUp: FollowUp,
  title: string = basename(resolve(folder)),
): Promise<void> {
  const { summary, source, skyMap, coinc } = followUp;
  const path = (name: string): string => join(folder, name);
  const description = {
    time: loudestTrigger(coinc).time,
    detectors: summary.detectors,
    runtimeSeconds: summary.seconds.sky_map + (summary.seconds.coherent ?? 0),
    object: title,
  };
  await removeProducts(folder);
  // What an alert needs goes first.
  await Promise.all([
    writeAtomically(path("skymap.multiorder.fits"), encodeSkyMap(skyMap, description)),
    writeJson(path("p_astro.json"), source.classes),
    writeJson(path("em_bright.json"), source.properties),
    writeJson(path("mchirp_source.json"), source.chirpMassHistogram),
    writeAtomically(path("coinc.xml"), encodeCoinc(coinc)),
  ]);
  const writePage = async (): Promise<void> => {
    const { candidatePage } = await import("../report/candidate-page.ts");
    const whitened = whitenedViews(withFixedTides(analysis, followUp.summary.iterations.at(-1)?.tides), coinc);
    const page = candidatePage(followUp, whitened, title, spectrumViews(analysis));
    await writeAtomically(path("report.html"), page);
  };
  const details = { waveform: summary.waveform, fLowHz: summary.f_low, referenceHz: summary.f_ref, noise: coinc.noise };
  // Together, so that each is made while another is being synced.
  await Promise.all([
    writeParquet(path("posterior.parquet"), { ...source.samples }),
    writeParquet(path("templates.parquet"), templateColumns(followUp)),
    writePesummary(path("posterior.h5"), source.samples, details),
    writePage(),
  ]);
  await writeJson(path("summary.json"), summary);
}
