// Our side of the sweeps against LALSuite. It reads a request as JSON, and writes as float64, for each source, the real
// and imaginary parts of h+ and then of h×.
import { readFileSync } from "node:fs";
import { checkedSource } from "../../dist/src/waveforms/full-binary.js";
import { requireInRange } from "../../dist/src/waveforms/model.js";
import { waveformModel } from "../../dist/src/waveforms/registry.js";
import { lalPolarizations } from "../../dist/src/waveforms/spectrum.js";

const { name, hz, sources } = JSON.parse(readFileSync(0, "utf8"));
const model = waveformModel(name);
for (const { inclination = 0, phase = 0, ...values } of sources) {
  const source = checkedSource({ referenceHz: hz[0], ...values }, "the request");
  requireInRange(model, source.binary);
  const view = { inclination, phase };
  const { plus, cross } = lalPolarizations(model, source, view, Float64Array.from(hz), "referenceHz" in values);
  for (const part of [plus.real, plus.imag, cross.real, cross.imag]) process.stdout.write(new Uint8Array(part.buffer));
}
