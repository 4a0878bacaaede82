// Follows the reference events up with every model that covers them, and prints each SNR against IMRPhenomD's.
//   npm run build && node test/long/events-by-waveform.mjs ../shared/reference/events.json [PRESET [WAVEFORM...]]
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { loadCandidate } from "../../dist/src/candidate-files/load.js";
import { gpsTime } from "../../dist/src/detectors/gps-time.js";
import { InputError } from "../../dist/src/errors.js";
import { followUp } from "../../dist/src/follow-up/follow-up.js";
import { checkedBinary } from "../../dist/src/waveforms/binary.js";
import { WAVEFORM_NAMES } from "../../dist/src/waveforms/registry.js";

const [specPath, preset = "paper", ...named] = process.argv.slice(2);
const waveforms = new Set(["IMRPhenomD", ...(named.length > 0 ? named : WAVEFORM_NAMES)]);
const files = (paths = {}) =>
  Object.entries(paths).map(([detector, path]) => ({ detector, path: resolve(dirname(specPath), path) }));

function report(event, candidate, waveform, referenceSnr) {
  const { summary } = followUp(candidate, { preset, waveform, fLowHz: event.f_low, fHighHz: event.f_high });
  const snr = summary.iterations.at(-1).network_snr;
  const change = (100 * (snr / (referenceSnr ?? snr) - 1)).toFixed(2);
  const chirp = summary.posterior.chirp_mass.median.toFixed(2);
  const seconds = summary.cpu_seconds.toFixed(1);
  console.log(`${event.name} ${waveform}: SNR ${snr.toFixed(2)} (${change}%), chirp mass ${chirp}, ${seconds} s`);
  for (const warning of summary.warnings) console.log(`  ${warning}`);
  return snr;
}

for (const event of JSON.parse(readFileSync(specPath, "utf8")).events) {
  const trigger = { time: gpsTime(event.time), binary: checkedBinary(event.trigger, event.name) };
  const candidate = await loadCandidate({
    strain: files(event.strain),
    asd: files(event.asd),
    psd: files(event.psd),
    trigger,
  });
  let referenceSnr;
  for (const waveform of waveforms) {
    try {
      const snr = report(event, candidate, waveform, referenceSnr);
      referenceSnr ??= snr;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.log(`${event.name} ${waveform} refused: ${error.message}`);
    }
  }
}
