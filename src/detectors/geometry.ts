import { SPEED_OF_LIGHT_METRES_PER_SECOND } from "../numerics/constants.ts";
import type { DetectorName } from "./names.ts";

export type Vector = [number, number, number];

/** In Earth-fixed axes: x towards longitude 0 on the equator, z towards the north pole. */
export interface DetectorGeometry {
  positionMetres: Vector;
  /** The tensor D = (x ⊗ x − y ⊗ y) / 2 of the two arms, so that the strain is D : h. */
  response: [Vector, Vector, Vector];
}

/** In radians: the azimuth east of north, and the altitude above the local horizon. */
interface Arm {
  azimuth: number;
  altitude: number;
}

/** A corner station on the WGS-84 ellipsoid, with angles in radians. */
interface Site {
  longitude: number;
  latitude: number;
  elevationMetres: number;
  xArm: Arm;
  yArm: Arm;
}

const EQUATORIAL_RADIUS_METRES = 6378137;
const POLAR_RADIUS_METRES = 6356752.314;

const HANFORD: Site = {
  longitude: -2.08405676917,
  latitude: 0.81079526383,
  elevationMetres: 142.554,
  xArm: { azimuth: 5.6548772, altitude: -6.195e-4 },
  yArm: { azimuth: 4.0840807, altitude: 1.25e-5 },
};

/** The sites as LALSuite 8 lists them. The Einstein Telescope's is a stand-in: a triangle with one corner at Virgo. */
export const DETECTORS: Record<DetectorName, DetectorGeometry> = {
  H1: geometryOf(HANFORD),
  L1: geometryOf({
    longitude: -1.58430937078,
    latitude: 0.53342313506,
    elevationMetres: -6.574,
    xArm: { azimuth: 4.4031777, altitude: -3.121e-4 },
    yArm: { azimuth: 2.8323815, altitude: -6.107e-4 },
  }),
  V1: geometryOf({
    longitude: 0.18333805213,
    latitude: 0.76151183984,
    elevationMetres: 51.884,
    xArm: { azimuth: 0.33916286, altitude: 0 },
    yArm: { azimuth: 5.0515518, altitude: 0 },
  }),
  K1: geometryOf({
    longitude: 2.396441015,
    latitude: 0.6355068497,
    elevationMetres: 414.181,
    xArm: { azimuth: 1.054113, altitude: 3.1414e-3 },
    yArm: { azimuth: -0.5166798, altitude: -3.627e-3 },
  }),
  I1: geometryOf({
    longitude: 1.34444215058,
    latitude: 0.34231676739,
    elevationMetres: 440,
    xArm: { azimuth: 5.8012013, altitude: 0 },
    yArm: { azimuth: 4.2303905, altitude: 0 },
  }),
  G1: geometryOf({
    longitude: 0.17116780435,
    latitude: 0.91184982752,
    elevationMetres: 114.425,
    xArm: { azimuth: 1.193601, altitude: 0 },
    yArm: { azimuth: 5.8303928, altitude: 0 },
  }),
  E1: geometryOf({
    longitude: 0.18333805213,
    latitude: 0.76151183984,
    elevationMetres: 51.884,
    xArm: { azimuth: 0.33916286, altitude: 0 },
    yArm: { azimuth: 5.5751505, altitude: 0 },
  }),
  E2: geometryOf({
    longitude: 0.1840585887,
    latitude: 0.7629930799,
    elevationMetres: 59.735,
    xArm: { azimuth: 4.528451, altitude: -7.8362e-4 },
    yArm: { azimuth: 3.4812531, altitude: -1.57024e-3 },
  }),
  E3: geometryOf({
    longitude: 0.1819299673,
    latitude: 0.76270463257,
    elevationMetres: 59.727,
    xArm: { azimuth: 2.4325857, altitude: -1.56852e-3 },
    yArm: { azimuth: 1.3853877, altitude: -7.819e-4 },
  }),
  // Cosmic Explorer has no site yet, and LALSuite lists none. Bilby puts it here.
  CE: geometryOf(HANFORD),
};

export function lightTravelSeconds(first: DetectorName, second: DetectorName): number {
  const from = DETECTORS[first].positionMetres;
  const to = DETECTORS[second].positionMetres;
  return Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]) / SPEED_OF_LIGHT_METRES_PER_SECOND;
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function geometryOf(site: Site): DetectorGeometry {
  const x = armDirection(site, site.xArm);
  const y = armDirection(site, site.yArm);
  const entry = (row: number, column: number): number => (x[row] * x[column] - y[row] * y[column]) / 2;
  const rowOf = (row: number): Vector => [entry(row, 0), entry(row, 1), entry(row, 2)];
  return { positionMetres: positionOf(site), response: [rowOf(0), rowOf(1), rowOf(2)] };
}

function positionOf({ longitude, latitude, elevationMetres }: Site): Vector {
  const scale = Math.hypot(EQUATORIAL_RADIUS_METRES * Math.cos(latitude), POLAR_RADIUS_METRES * Math.sin(latitude));
  const fromAxis = (EQUATORIAL_RADIUS_METRES ** 2 / scale + elevationMetres) * Math.cos(latitude);
  const alongAxis = (POLAR_RADIUS_METRES ** 2 / scale + elevationMetres) * Math.sin(latitude);
  return [fromAxis * Math.cos(longitude), fromAxis * Math.sin(longitude), alongAxis];
}

function armDirection({ longitude, latitude }: Site, { azimuth, altitude }: Arm): Vector {
  const north = Math.cos(altitude) * Math.cos(azimuth);
  const east = Math.cos(altitude) * Math.sin(azimuth);
  const up = Math.sin(altitude);
  const fromAxis = up * Math.cos(latitude) - north * Math.sin(latitude);
  return [
    fromAxis * Math.cos(longitude) - east * Math.sin(longitude),
    fromAxis * Math.sin(longitude) + east * Math.cos(longitude),
    up * Math.sin(latitude) + north * Math.cos(latitude),
  ];
}
