import { clamp, countAtMost } from "../../numerics/arrays.ts";
import { STENCIL_LENGTH } from "./kernels/layout.ts";

/** For each of some frequencies: the first of the nodes that interpolate there, and the share of each. */
export interface Stencils {
  firstNodes: Int32Array;
  shares: Float64Array;
}

/** Lagrange's polynomial through the nearest nodes. Beyond the outermost node it takes the value there. */
export function stencilsOf(nodesHz: Float64Array, wantedHz: Float64Array): Stencils {
  const firstNodes = new Int32Array(wantedHz.length);
  const shares = new Float64Array(wantedHz.length * STENCIL_LENGTH);
  for (let index = 0; index < wantedHz.length; index++) {
    const hz = clamp(wantedHz[index], nodesHz[0], nodesHz[nodesHz.length - 1]);
    const first = clamp(countAtMost(nodesHz, hz) - STENCIL_LENGTH / 2, 0, nodesHz.length - STENCIL_LENGTH);
    firstNodes[index] = first;
    for (let node = first; node < first + STENCIL_LENGTH; node++) {
      let [above, below] = [1, 1];
      for (let other = first; other < first + STENCIL_LENGTH; other++) {
        if (other === node) continue;
        above *= hz - nodesHz[other];
        below *= nodesHz[node] - nodesHz[other];
      }
      shares[index * STENCIL_LENGTH + node - first] = above / below;
    }
  }
  return { firstNodes, shares };
}
