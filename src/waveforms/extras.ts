// Which parts of a `FullBinary` a model takes.
import { InputError } from "../errors.ts";
import { describeBinary } from "./binary.ts";
import type { FullBinary } from "./full-binary.ts";
import type { WaveformModel } from "./model.ts";

/** A part of a `FullBinary` that only some models take. */
export type Extra = Exclude<keyof FullBinary, "binary">;

interface ExtraRule {
  phrase: string;
  /** The name of a model that takes it. */
  example: string;
  isIn(source: FullBinary): boolean;
  isTakenBy(model: WaveformModel): boolean;
}

/** A new part of `FullBinary` does not compile without its row here. */
const EXTRAS: Record<Extra, ExtraRule> = {
  tides: {
    phrase: "tides",
    example: "IMRPhenomXAS_NRTidalv3",
    isIn: ({ tides }) => tides.lambda1 !== 0 || tides.lambda2 !== 0,
    isTakenBy: (model) => model.withTides !== undefined,
  },
  inPlaneSpins: {
    phrase: "spins in the orbital plane",
    example: "IMRPhenomXPHM",
    isIn: ({ inPlaneSpins: { spin1x, spin1y, spin2x, spin2y } }) => Math.hypot(spin1x, spin1y, spin2x, spin2y) !== 0,
    isTakenBy: (model) => model.harmonics?.precesses === true,
  },
};

export function takes(model: WaveformModel, extra: Extra): boolean {
  return EXTRAS[extra].isTakenBy(model);
}

/** What this source has and this model lacks, as phrases. */
export function leftOutBy(model: WaveformModel, source: FullBinary): string[] {
  const rules = Object.values(EXTRAS).filter((rule) => rule.isIn(source) && !rule.isTakenBy(model));
  return rules.map(({ phrase }) => phrase);
}

export function requireTaken(model: WaveformModel, source: FullBinary): void {
  const leftOut = leftOutBy(model, source);
  if (leftOut.length === 0) return;
  const examples = Object.values(EXTRAS)
    .filter(({ isIn }) => isIn(source))
    .map(({ example, phrase }) => `${example} has ${phrase}`);
  throw new InputError(
    `${model.name} has no ${leftOut.join(" and no ")}, which the binary with ${describeBinary(source.binary)} has. ` +
      `Leave them out, or choose a waveform that has them: ${examples.join(", and ")}.`,
  );
}
