import { InputError } from "../../errors.ts";
import { type Extra, takes } from "../../waveforms/extras.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import { alignedSpace } from "./aligned.ts";
import type { Prior } from "./prior.ts";
import type { ParameterSpace } from "./space.ts";

type Extension = (space: ParameterSpace, model: WaveformModel, prior: Prior) => ParameterSpace;

function notSampled(_space: ParameterSpace, { name }: WaveformModel): never {
  throw new InputError(`The preset coherent cannot sample every parameter of ${name}. Choose another waveform.`);
}

/** How each part of a source adds its coordinates. A new part does not compile without its row here. */
const EXTENSIONS: Record<Extra, Extension> = { tides: notSampled, inPlaneSpins: notSampled };

/** The space of all that a model takes. */
export function spaceOf(model: WaveformModel, prior: Prior): ParameterSpace {
  const taken = (Object.keys(EXTENSIONS) as Extra[]).filter((extra) => takes(model, extra));
  return taken.reduce((space, extra) => EXTENSIONS[extra](space, model, prior), alignedSpace(model, prior));
}
