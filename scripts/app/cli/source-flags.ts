// The flags that describe a source, for the commands `waveform` and `simulate`.
import { type Command, InvalidArgumentError } from "commander";
import { numberValue, positiveValue } from "./options.ts";

/** The limits are loose by a rounding of π. */
export function angleValue(low: number, high: number, limits: string): (text: string) => number {
  return (text) => {
    const angle = numberValue(text);
    if (angle < low - 0.01 || angle > high + 0.01) throw new InvalidArgumentError(`Give radians, from ${limits}.`);
    return angle;
  };
}

export const anyAngle = angleValue(-2 * Math.PI, 2 * Math.PI, "-2π to 2π");

/** As in LALSuite, 0 asks for the default. */
function referenceValue(text: string): number | "default" {
  return numberValue(text) === 0 ? "default" : positiveValue(text);
}

export interface ReferenceFlag {
  fRef?: number | "default";
}

export function givenReferenceHz({ fRef }: ReferenceFlag): number | undefined {
  return fRef === "default" ? undefined : fRef;
}

export function addSourceFlags(command: Command, defaults: { inclination: number; reference: string }): Command {
  const inPlane = "in the orbital plane at --f-ref, for a model that precesses";
  return command
    .requiredOption("--mass1 <mass>", "detector-frame mass, in solar masses", positiveValue)
    .requiredOption("--mass2 <mass>", "the other body's mass", positiveValue)
    .option("--spin1z <spin>", "dimensionless spin along the orbit, from -1 to 1", numberValue, 0)
    .option("--spin2z <spin>", "the other body's spin", numberValue, 0)
    .option("--spin1x <spin>", `spin ${inPlane}`, numberValue)
    .option("--spin1y <spin>", "its other part in that plane", numberValue)
    .option("--spin2x <spin>", "the other body's", numberValue)
    .option("--spin2y <spin>", "the other body's", numberValue)
    .option("--lambda1 <lambda>", "dimensionless tidal deformability, for a model with tides", numberValue)
    .option("--lambda2 <lambda>", "the other body's", numberValue)
    .option(
      "--inclination <angle>",
      "of the orbit at --f-ref; 0 is face on",
      angleValue(0, Math.PI, "0 to π"),
      defaults.inclination,
    )
    .option("--phase <angle>", "orbital phase", anyAngle, 0)
    .option(
      "--f-ref <hz>",
      `where the spins, inclination and phase are given (default: ${defaults.reference})`,
      referenceValue,
    );
}
