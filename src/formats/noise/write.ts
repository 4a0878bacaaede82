import type { NoiseCurve } from "../../signal/noise-curve.ts";
import { writeAtomically } from "../atomic-file.ts";

/** Two columns, frequency and PSD, with every digit and with "inf" for a frequency that must not be used. */
export function writeNoiseCurve(path: string, { frequenciesHz, psd }: NoiseCurve): Promise<void> {
  const rows = Array.from(frequenciesHz, (hz, index) => `${hz} ${Number.isFinite(psd[index]) ? psd[index] : "inf"}\n`);
  return writeAtomically(path, `# Written by chirpscan.\n# frequency psd\n${rows.join("")}`);
}
