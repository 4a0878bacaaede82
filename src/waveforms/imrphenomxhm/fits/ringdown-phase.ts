// The ringdown phase of the modes that do not mix, calibrated by García-Quirós et al. 2020 (arXiv:2001.10914).
// The values are those that LALSuite publishes, multiplied out. All are functions of the mean spin.
import { fitOfTerms } from "../../imrphenomxas/fit.ts";

/** Each mode's factor of 1 / (M f) is a multiple of this. */
export const INVERSE = fitOfTerms([
  {
    times: "1",
    rows: [[0.2088669311744758, -0.37138987533788487, 6.510807976353186, -31.330215053905395, 55.45508989446867]],
  },
  {
    times: "1",
    rows: [[], [0.2393965714370633, 1.6966740823756759, -16.874355161681766, 38.61300158832203]],
    divisor: [[1], [-0.633218538432246]],
  },
  { times: "√η δ Δχ", rows: [[0, 0, 0.9088578269496244]] },
  { times: "√η δ Δχ²", rows: [[0, 0, 0, 15.619592332008951]] },
]);

/** −η times the factor of the arctangent. */
export const STEP = fitOfTerms([
  {
    times: "1",
    rows: [
      [0, -1.1926122248825484, 2.5400257699690143, -16.504334734464244, 27.623649807617376],
      [0, 0.1034526554654983, -4.7282481007397825, 35.803988443700824, -72.50310678862684],
      [0, -0.21477847929548569, 0.8743576195364632, 9.700178927988006, -39.83460092417137],
      [0, -0.06417449517826644, 8.170616575493503, -77.2346297158916, 180.8345521274853],
    ],
  },
  { times: "√η δ Δχ", rows: [[0, 0, 0, -0.7428134042821221]] },
  { times: "√η δ Δχ²", rows: [[0, 0, 0, 0, 17.588573345324154]] },
]);
