import type { Group } from "h5wasm/node";
import { type ByDetector, detectorEntries } from "../../detectors/names.ts";
import type { PosteriorSamples } from "../../inference/parameters.ts";
import { VERSION } from "../../installation.ts";
import { tabulate } from "../../numerics/arrays.ts";
import type { NoiseCurve } from "../../signal/noise-curve.ts";
import { writeHdf5 } from "../hdf5/library.ts";

const LABEL = "chirpscan";

/** Where PESummary's name is not Bilby's. */
const PESUMMARY_NAMES: Record<string, string> = { chi_1: "spin_1z", chi_2: "spin_2z" };

export interface PesummaryDetails {
  waveform: string;
  fLowHz: number;
  referenceHz?: number;
  noise?: ByDetector<NoiseCurve>;
}

/** One analysis, labelled "chirpscan", in the layout of PESummary's HDF5 files. */
export function writePesummary(path: string, samples: PosteriorSamples, details: PesummaryDetails): Promise<void> {
  return writeHdf5(path, (root) => {
    const version = `chirpscan ${VERSION}`;
    // PESummary knows its own files by this entry.
    root.create_group("version").create_dataset({ name: "pesummary", data: [`written by ${version}`] });
    root.create_group("history").create_dataset({ name: "program", data: [version] });

    const analysis = root.create_group(LABEL);
    writeSamples(analysis, samples);
    analysis.create_dataset({ name: "approximant", data: [details.waveform] });
    analysis.create_dataset({ name: "version", data: [version] });
    const metadata = analysis.create_group("meta_data");
    metadata.create_group("sampler").create_dataset({ name: "nsamples", data: Int32Array.of(samples.mass_1.length) });
    const frequencies = metadata.create_group("meta_data");
    frequencies.create_dataset({ name: "f_low", data: Float64Array.of(details.fLowHz) });
    if (details.referenceHz) frequencies.create_dataset({ name: "f_ref", data: Float64Array.of(details.referenceHz) });

    const psds = analysis.create_group("psds");
    for (const [name, { frequenciesHz, psd }] of detectorEntries(details.noise ?? {})) {
      const data = tabulate(2 * psd.length, (index) => (index % 2 === 0 ? frequenciesHz : psd)[index >> 1]);
      psds.create_dataset({ name, data, shape: [psd.length, 2] });
    }
  });
}

function writeSamples(analysis: Group, samples: PosteriorSamples): void {
  const columns = new Map(Object.entries(samples).map(([name, values]) => [PESUMMARY_NAMES[name] ?? name, values]));
  const dtype = [...columns.keys()].map((name): [string, string] => [name, "<d"]);
  analysis.create_dataset({ name: "posterior_samples", data: columns, dtype });
}
