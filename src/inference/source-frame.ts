import { interpolate } from "../numerics/arrays.ts";
import type { Random } from "../numerics/random.ts";
import { resampleIndices } from "../numerics/weights.ts";
import type { SkyMap } from "../sky/sky-map.ts";
import { marginalDistance } from "../sky/statistics.ts";
import { type Binary, chirpMass } from "../waveforms/binary.ts";
import type { PosteriorSamples } from "./parameters.ts";
import { posteriorSamples, SAMPLE_COUNT } from "./samples.ts";

/**
 * The paper's conversion to the source frame (appendix C). Each template takes the distances of the sky map, which was
 * made for the loudest one, scaled as the inspiral amplitude is: by the chirp mass to the power 5/6.
 * Drawing a distance and converting it gives the density of equation 30, normalised, with no need for rejection.
 */
export function sourceFrameSamples(
  posterior: { templates: Binary[]; weights: Float64Array },
  sky: { map: SkyMap; template: Binary },
  random: Random,
): PosteriorSamples {
  const rows = resampleIndices(posterior.weights, SAMPLE_COUNT, random);
  const { distancesMpc, cumulative } = marginalDistance(sky.map);
  const mapChirpMass = chirpMass(sky.template);
  // A bank's weight lies on few templates, so each one's scale is worked out once.
  const scales = new Float64Array(posterior.templates.length);
  const binaries: Binary[] = [];
  const distances = new Float64Array(SAMPLE_COUNT);
  for (let sample = 0; sample < SAMPLE_COUNT; sample++) {
    const row = rows[sample];
    scales[row] ||= (chirpMass(posterior.templates[row]) / mapChirpMass) ** (5 / 6);
    binaries.push(posterior.templates[row]);
    distances[sample] = scales[row] * interpolate(cumulative, distancesMpc, random.uniform());
  }
  return posteriorSamples(binaries, distances);
}
