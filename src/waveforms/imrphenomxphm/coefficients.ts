// Post-Newtonian coefficients of IMRPhenomXPHM's precession, with the values that LALSuite uses by default.
// A list holds the factors of η⁰, η¹, η², ... unless it says otherwise.

/** A spin-orbit term: `total` · (x1² χ1z + x2² χ2z) + `crossed` · η (χ1z + χ2z). */
export interface SpinOrbit {
  total: readonly number[];
  crossed: readonly number[];
}

/** The orbital angular momentum over η / v, at v², v⁴ and v⁶: Bohé et al. 2013 (arXiv:1212.5520), equation 4.7. */
export const MOMENTUM_WITHOUT_SPIN = [
  [3 / 2, 1 / 6],
  [27 / 8, -19 / 8, 1 / 24],
  [135 / 16, -6889 / 144 + (41 / 24) * Math.PI ** 2, 31 / 24, 7 / 1296],
];

/** Its terms at v³ and v⁵. */
export type MomentumOfSpins = readonly [SpinOrbit, SpinOrbit];

/** For the opening angle of the multiple-scale analysis. */
export const MOMENTUM_FOR_OPENING: MomentumOfSpins = [
  { total: [-7 / 3], crossed: [-3 / 2] },
  { total: [-11 / 2, 133 / 72], crossed: [-33 / 8, 7 / 4] },
];

/** For the direction of J that goes with it. One coefficient differs, in LALSuite as here. */
export const MOMENTUM_FOR_FRAME: MomentumOfSpins = [
  MOMENTUM_FOR_OPENING[0],
  { total: [-11 / 2, 511 / 300], crossed: [-33 / 8, 7 / 4] },
];

/** For both, with the single-spin angles: Bohé et al.'s own. */
export const MOMENTUM_FOR_SINGLE_SPIN: MomentumOfSpins = [
  { total: [-10 / 3], crossed: [-5 / 2] },
  { total: [-7, 217 / 72], crossed: [-21 / 8, 35 / 12] },
];

/** dω/dt over its leading term: Chatziioannou et al. 2017 (arXiv:1703.03967), appendix A. */
export const CHIRP_RATE = {
  /** Times η v¹¹. */
  leading: 96 / 5,
  second: [-743 / 336, -11 / 4],
  third: 4 * Math.PI,
  thirdOfSpins: { total: [-113 / 12], crossed: [-25 / 4] },
  fourth: [34103 / 18144, 13661 / 2016, 59 / 18],
  /** At v⁴: times S1 · S2 / η, and the same of the parts along L. */
  mutualSpins: { whole: -247 / 48, alongOrbit: 721 / 48 },
  /** At v⁴: times S1² / x1² + S2² / x2², and the same of the parts along L. */
  ownSpins: { whole: -233 / 96, alongOrbit: 719 / 96 },
};

/**
 * A term of the single-spin angles: χ_l^`aligned` χ_t^`inPlane` v^`power`, where v⁰ stands for ln v³, χ_l = χ_eff / x2
 * and χ_t = χ_p x1 / x2. Row j of `factors` holds the factor of (δ / x1)ʲ.
 */
interface AngleTerm {
  power: number;
  aligned: number;
  inPlane: number;
  factors: readonly (readonly number[])[];
}

const { PI } = Math;

/** α to next-to-next-to-leading order: Pratten et al. 2021, appendix G. ε has the terms without an in-plane spin. */
export const SINGLE_SPIN_TERMS: readonly AngleTerm[] = [
  { power: -3, aligned: 0, inPlane: 0, factors: [[-35 / 192], [5 / 64]] },
  { power: -2, aligned: 1, inPlane: 0, factors: [[-35 / 128], [15 / 128]] },
  {
    power: -1,
    aligned: 0,
    inPlane: 0,
    factors: [
      [-5515 / 3072, -515 / 384],
      [4555 / 7168, 175 / 256],
      [0, -15 / 256],
    ],
  },
  { power: -1, aligned: 0, inPlane: 2, factors: [[-35 / 128], [15 / 128]] },
  { power: 0, aligned: 0, inPlane: 0, factors: [[(-35 * PI) / 48], [(5 * PI) / 16]] },
  {
    power: 0,
    aligned: 1,
    inPlane: 0,
    factors: [
      [2995 / 9216, 2545 / 1152],
      [-2035 / 21504, -5 / 3],
      [0, 5 / 16],
    ],
  },
  { power: 0, aligned: 1, inPlane: 2, factors: [[-35 / 384], [5 / 128]] },
  {
    power: 1,
    aligned: 0,
    inPlane: 0,
    factors: [
      [40121485 / 9289728, 39695 / 86016, 955 / 576],
      [-27895885 / 21676032, 265 / 14336, -2725 / 3072],
      [0, 1615 / 28672, 35 / 256],
      [0, 0, -15 / 1024],
    ],
  },
  { power: 1, aligned: 1, inPlane: 0, factors: [[(-35 * PI) / 16], [(15 * PI) / 16]] },
  {
    power: 1,
    aligned: 2,
    inPlane: 0,
    factors: [
      [0, 1645 / 192],
      [0, -1815 / 256],
      [0, 375 / 256],
    ],
  },
  {
    power: 1,
    aligned: 0,
    inPlane: 2,
    factors: [
      [475 / 6144, 575 / 1536],
      [485 / 14336, -145 / 512],
      [0, 15 / 256],
    ],
  },
  { power: 1, aligned: 2, inPlane: 2, factors: [[35 / 128], [-15 / 128]] },
  { power: 1, aligned: 0, inPlane: 4, factors: [[-35 / 512], [15 / 512]] },
];
