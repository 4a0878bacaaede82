// Strain as a detector's low-latency frames hold it, beside its state and data-quality vectors.
import { encodeFrames } from "../formats/frames.mjs";

const FRAME_SECONDS = 4;
const VECTOR_RATE_HZ = 16;
export const OBSERVING = 0b1111_1111_1111;

/** The files of a series that starts on a whole second. The vectors are functions of the seconds from `gps`. */
export function liveFrames(series, gps, { state = () => OBSERVING, quality = () => 7 } = {}) {
  const { detector, samples, sampleRateHz: rate } = series;
  const [strainName, vectors] =
    detector === "V1"
      ? ["Hrec_hoft_16384Hz", { DQ_ANALYSIS_STATE_VECTOR: state }]
      : ["GDS-CALIB_STRAIN", { "GDS-CALIB_STATE_VECTOR": state, "DMT-DQ_VECTOR": quality }];
  const length = FRAME_SECONDS * rate;
  return Array.from({ length: Math.floor(samples.length / length) }, (_, index) => {
    const start = series.start.epoch + FRAME_SECONDS * index;
    const seconds = Array.from(
      { length: FRAME_SECONDS * VECTOR_RATE_HZ },
      (_, at) => start - gps + at / VECTOR_RATE_HZ,
    );
    const channels = [
      { name: `${detector}:${strainName}`, rate, values: samples.slice(index * length, (index + 1) * length) },
      ...Object.entries(vectors).map(([name, wordAt]) => ({
        name: `${detector}:${name}`,
        rate: VECTOR_RATE_HZ,
        values: Uint32Array.from(seconds, wordAt),
      })),
    ];
    const name = `${detector[0]}-${detector}_llhoft-${start}-${FRAME_SECONDS}.gwf`;
    return { name, bytes: encodeFrames([{ start: [start, 0], channels }]) };
  });
}
