// The state and data-quality vectors in the detectors' own frames. A set bit means that all is well. The bits are
// those that the LVK's alert system checks (GWCelery's `detchar_bit_definitions`), and the searches too.
import type { QualityFlag } from "../../signal/series.ts";
import type { Sampling } from "../strain/piece.ts";
import { unsetStretches } from "../strain/quality.ts";

interface Condition extends Pick<QualityFlag, "description" | "isUnusable"> {
  bit: number;
}

const STATE: Condition[] = [
  { bit: 0, description: "has no valid calibrated strain", isUnusable: true },
  { bit: 1, description: "is not in observing mode", isUnusable: true },
  { bit: 6, description: "holds a CBC hardware injection" },
  { bit: 7, description: "holds a burst hardware injection" },
  { bit: 8, description: "holds a detector-characterisation hardware injection" },
];

/** By the channel's name after the detector's. Frames that were calibrated again have DCS-CALIB_STATE_VECTOR_C01. */
const VECTORS: [RegExp, Condition[]][] = [
  [/^(GDS|DCS)-CALIB_STATE_VECTOR(_C\d\d)?(_AR)?$/, STATE],
  [/^DQ_ANALYSIS_STATE_VECTOR$/, [...STATE, { bit: 10, description: "fails CAT1", isUnusable: true }]],
  [
    /^DMT-DQ_VECTOR$/,
    [
      { bit: 1, description: "has an overflow of its photodiodes' ADC" },
      { bit: 2, description: "has an overflow of its end mirror's DAC" },
    ],
  ],
];

function conditionsOf(channel: string): Condition[] {
  return VECTORS.find(([name]) => name.test(channel.replace(/^..:/, "")))?.[1] ?? [];
}

export function isStateVector(channel: string): boolean {
  return conditionsOf(channel).length > 0;
}

export function flagsFromState(channel: string, words: Float64Array, timing: Omit<Sampling, "length">): QualityFlag[] {
  const conditions = conditionsOf(channel);
  // A detector that is down sends 0 or NaN, which is no word of an injection.
  const isState = conditions.some(({ isUnusable }) => isUnusable);
  const whileUp = isState ? words.map((word) => word || -1) : words;
  return conditions.flatMap(({ bit, ...condition }) =>
    unsetStretches(condition.isUnusable ? words : whileUp, bit, timing).map((span) => ({ ...condition, ...span })),
  );
}
