import { InputError } from "../../errors.ts";
import { type Extra, takes } from "../../waveforms/extras.ts";
import { alignedSpace } from "./aligned.ts";
import type { ParameterSpace, SpaceRequest } from "./space.ts";
import { withTides } from "./tidal.ts";

type Extension = (space: ParameterSpace, request: SpaceRequest) => ParameterSpace;

function notSampled(_space: ParameterSpace, { model }: SpaceRequest): never {
  throw new InputError(`The preset coherent cannot sample every parameter of ${model.name}. Choose another waveform.`);
}

/** How each part of a source adds its coordinates. A new part does not compile without its row here. */
const EXTENSIONS: Record<Extra, Extension> = { tides: withTides, inPlaneSpins: notSampled };

/** The space of all that a model takes. */
export function spaceOf(request: SpaceRequest): ParameterSpace {
  const taken = (Object.keys(EXTENSIONS) as Extra[]).filter((extra) => takes(request.model, extra));
  return taken.reduce((space, extra) => EXTENSIONS[extra](space, request), alignedSpace(request));
}
