// The screen's closest bound on the optimal SNR of precessing signals, over that SNR on 16,384 frequencies. It exits 1 if
// the bound is ever too low. Run from the root, after `npm run build`:
//   node test/long/screen-bound.mjs SIGNALS
import { logSpaced, quantileOfSorted, sorted, sum } from "../../dist/src/numerics/arrays.js";
import { Random } from "../../dist/src/numerics/random.js";
import { psdAt } from "../../dist/src/signal/noise-curve.js";
import { injectorOf } from "../../dist/src/simulation/injector.js";
import { defaultNoiseCurve } from "../../dist/src/simulation/noise-curves.js";
import { drawInjection } from "../../dist/src/simulation/population.js";
import { Screen } from "../../dist/src/simulation/screen.js";
import { responseOf } from "../../dist/src/simulation/signal.js";
import { polarizationsOf } from "../../dist/src/waveforms/harmonics/polarizations.js";

const injector = injectorOf({ injection_waveform: "IMRPhenomXPHM" });
const curve = defaultNoiseCurve("H1");
const screen = new Screen(injector.model, [["H1", { curve }]], 20);
const hz = logSpaced(20, 2048, 16384);
const weights = psdAt(curve, hz).map((psd, index) => (4 * hz[index] * Math.log(hz[1] / hz[0])) / psd);

function ratioOf(injection) {
  const { plus, cross } = polarizationsOf(injector.model, injection, injection, hz);
  const response = responseOf(injection, "H1");
  const strain = (part, index) => response.plus * plus[part][index] + response.cross * cross[part][index];
  const power = sum(weights.map((weight, index) => weight * (strain("real", index) ** 2 + strain("imag", index) ** 2)));
  const least = Math.min(...Array.from(screen.generousSnrs(injection, ["H1"]), ({ H1 }) => H1));
  return (least * injection.distanceMpc) / Math.sqrt(power);
}

for (const lightest of [1, 4, 16, 64]) {
  const prior = { chirp_mass: [lightest, 4 * lightest], mass_ratio: [0.05, 1], spin_max: 0.99, distance_max: 1000 };
  const random = new Random("bound", lightest);
  const draw = () => ratioOf(drawInjection({ name: "any", prior }, random, injector));
  const ratios = sorted(Array.from({ length: Number(process.argv[2]) }, draw));
  const [least, median, most] = [0, 0.5, 1].map((share) => quantileOfSorted(ratios, share).toFixed(2));
  console.log(`chirp mass ${prior.chirp_mass.join(" to ")}: least ${least}, median ${median}, most ${most}`);
  if (!(ratios[0] > 1)) process.exitCode = 1;
}
