// The HEALPix projection of the sphere onto a plane: Calabretta and Roukema 2007 (MNRAS 381, 865), with H = 4 and K = 3.
// Lengths are in units of 45° at the equator, so x runs from 0 to 8, and y from −2 to 2 between the poles. The sphere
// becomes twelve facets: squares that stand on a corner, and reach 1 from their centres in x and in y.
// This file is both TypeScript and AssemblyScript.

const RADIANS_PER_UNIT: number = Math.PI / 4;

/** Their σ: beyond |y| = 1, each quarter of a parallel shrinks by this factor towards the middle of its facet. */
function shrinkageAt(y: number): number {
  return Math.min(1, 2 - Math.abs(y));
}

/** The x of the point on the equator that has this right ascension. */
export function equatorX(ra: number): number {
  const x = ra / RADIANS_PER_UNIT;
  const wrapped = x - 8 * Math.floor(x / 8);
  // A tiny negative angle rounds to a whole turn, or stays negative.
  return wrapped > 0 && wrapped < 8 ? wrapped : 0;
}

/** Lambert's equal-area cylinder in the middle, and Collignon's projection in the caps. */
export function projectedY(dec: number): number {
  const y = 1.5 * Math.sin(dec);
  if (Math.abs(y) <= 1) return y;
  // σ² = 3 (1 − sin |dec|) = 6 sin²(half the angle from the pole), which keeps its precision there.
  return Math.sign(y) * (2 - Math.sqrt(6) * Math.abs(Math.sin((Math.PI / 2 - Math.abs(dec)) / 2)));
}

/** How far east of its facet's centre a point is projected, if its meridian meets the equator `east` of there. */
export function projectedEast(east: number, y: number): number {
  return east * shrinkageAt(y);
}

// Facets are numbered as by Górski et al. 2005 (ApJ 622, 759): eastwards in three rows of four, the northern row first.

export function facetY(facet: number): number {
  return 1 - Math.floor(facet / 4);
}

export function facetX(facet: number): number {
  return 2 * (facet - 4 * Math.floor(facet / 4)) + Math.abs(facetY(facet));
}

/** The facet whose centre is (x, y). The last half of the middle row, at x = 8, belongs to its first facet. */
export function facetAt(x: number, y: number): number {
  return 4 * (1 - y) + (x < 8 ? Math.floor(x / 2) : 0);
}

/** The right ascension of a point that lies `east` of its facet's centre. It may be negative. */
export function raAt(facet: number, east: number, y: number): number {
  return RADIANS_PER_UNIT * (facetX(facet) + east / shrinkageAt(y));
}

export function sinDecAt(y: number): number {
  const shrinkage = shrinkageAt(y);
  return shrinkage < 1 ? Math.sign(y) * (1 - (shrinkage * shrinkage) / 3) : (2 * y) / 3;
}
