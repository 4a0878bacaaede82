// The posterior of one direction by brute force, straight from Singer and Price 2016: no pruning and no tables.
import { antennaResponse } from "../../src/detectors/antenna.ts";
import { greenwichSiderealRadians } from "../../src/detectors/sidereal-time.ts";

const SCALE = 0.83;
const INCLINATIONS = [
  [0.148874339, 0.295524225],
  [0.433395394, 0.269266719],
  [0.679409568, 0.219086363],
  [0.865063367, 0.149451349],
  [0.973906529, 0.066671344],
].flatMap(([u, weight]) => [
  [u, weight],
  [-u, weight],
]);
const DISTANCES = 60;
const PHASES = 16;

/** Lagrange's cubic through the real and imaginary parts. */
function snrAt({ real, imag }, position) {
  if (position < 1 || position >= real.length - 2) return [0, 0];
  const below = Math.floor(position);
  const nodes = [below - 1, below, below + 1, below + 2];
  const weightOf = (node) =>
    nodes.reduce((weight, other) => (other === node ? weight : (weight * (position - other)) / (node - other)), 1);
  return [real, imag].map((part) => nodes.reduce((value, node) => value + weightOf(node) * part[node], 0));
}

/** The Bayes factor per steradian, with BAYESTAR's extra 1 / 2π, and the moments of distance. */
export function plainEstimate({ windows, sampleRateHz, time }, farthestMpc, { ra, dec }) {
  const sidereal = greenwichSiderealRadians(time);
  const towards = [Math.cos(dec) * Math.cos(ra - sidereal), Math.cos(dec) * Math.sin(ra - sidereal), Math.sin(dec)];
  const samples = windows[0].snr.real.length;
  const snrs = Array.from({ length: samples }, (_, sample) =>
    windows.map(({ snr, position, arrivalSeconds }) => {
      const lead = position.reduce((total, seconds, axis) => total + seconds * towards[axis], arrivalSeconds);
      return snrAt(snr, sample - lead * sampleRateHz);
    }),
  );
  const moments = [0, 0, 0];
  for (let step = 0; step < 10; step++) {
    const responses = windows.map(({ detector }) =>
      antennaResponse(detector, ra, dec, (Math.PI * step) / 10, sidereal),
    );
    for (const [u, weight] of INCLINATIONS) {
      const amplitudes = responses.map(({ plus, cross }, index) =>
        [(plus * (1 + u * u)) / 2, -cross * u].map((part) => part * windows[index].horizonMpc),
      );
      for (const snr of snrs) addDistances(moments, amplitudes, snr, farthestMpc, weight / 20 / samples);
    }
  }
  const mean = moments[1] / moments[0];
  return { density: moments[0] / (8 * Math.PI ** 2), mean, std: Math.sqrt(moments[2] / moments[0] - mean ** 2) };
}

function addDistances(moments, amplitudes, snrs, farthestMpc, weight) {
  let power = 0;
  let real = 0;
  let imag = 0;
  amplitudes.forEach(([a, b], index) => {
    power += a * a + b * b;
    real += a * snrs[index][0] + b * snrs[index][1];
    imag += a * snrs[index][1] - b * snrs[index][0];
  });
  const overlap = Math.hypot(real, imag);
  for (let phase = 0; phase < PHASES; phase++) {
    const turned = overlap * Math.cos((Math.PI * (phase + 0.5)) / PHASES);
    for (let node = 0; node < DISTANCES; node++) {
      const mpc = (farthestMpc * (node + 0.5)) / DISTANCES;
      const likelihood = Math.exp(SCALE ** 2 * (turned / mpc - power / (2 * mpc * mpc)));
      const term = (weight * likelihood * 3 * (mpc / farthestMpc) ** 2) / (DISTANCES * PHASES);
      moments[0] += term;
      moments[1] += term * mpc;
      moments[2] += term * mpc * mpc;
    }
  }
}
