// Two more coordinates, for tides: those of tidal-prior.ts.
import { clamp, indexOfMaximum } from "../../numerics/arrays.ts";
import { componentMasses } from "../../waveforms/binary.ts";
import type { FullBinary } from "../../waveforms/full-binary.ts";
import { lambdaTilde } from "../../waveforms/lambda-tilde.ts";
import type { Point, Shape } from "../sampler/target.ts";
import { AXES } from "./aligned.ts";
import { DEFAULT_LAMBDA_MAX } from "./prior.ts";
import type { ParameterSpace, SpaceRequest } from "./space.ts";
import { drawUniformTides, TidalPrior } from "./tidal-prior.ts";

/** They follow the aligned space's. */
const SHARE_AXIS = Object.keys(AXES).length;
const PLACE_AXIS = SHARE_AXIS + 1;

/** The data leave the place as its prior has it. Its log-odds, unlike the place itself, has a bell for that prior. */
function placeAt(point: Point): number {
  return 1 / (1 + Math.exp(-point[PLACE_AXIS]));
}

/** Roughly, a star's spin-induced quadrupole over a black hole's. It only shapes proposals. */
function quadrupoleOf(lambda: number): number {
  return Math.sqrt(Math.sqrt(1 + 2 * lambda));
}

/**
 * Tides bend the ridge through Λ̃, and through the quadrupoles, whose phase goes as Σ x² Q χ². With each χ written as the
 * effective spin plus an offset, that sum has a part that is linear in the offsets and one that is quadratic.
 */
function withTidalBends(shape: Shape, lambdaMax: number, nearChirpMass: number): Shape {
  return {
    // Noise near the merger gives a faint signal several modes in Λ̃.
    lengthwise: [...shape.lengthwise, (point) => -point[SHARE_AXIS]],
    predictors(point) {
      const massRatio = Math.exp(point[AXES.logMassRatio]);
      // A point's own chirp mass is sheared, so no prediction may read it.
      const masses = componentMasses(nearChirpMass, Math.min(1, massRatio));
      const share = clamp(point[SHARE_AXIS], 0, 1);
      const tides = new TidalPrior(masses, lambdaMax).tidesAt(share, placeAt(point));
      const first = quadrupoleOf(tides.lambda1);
      const second = quadrupoleOf(tides.lambda2);
      // x₁ times the first offset, and −x₂ times the second.
      const offset = (massRatio * point[AXES.spinDifference]) / ((1 + massRatio) * (1 + massRatio));
      const linear = (offset * (first - massRatio * second)) / (1 + massRatio);
      const predictors = shape.predictors(point);
      predictors.push(lambdaTilde(masses, tides), linear, offset * offset * (first + second));
      return predictors;
    },
    bends: shape.bends.map(({ axis, features }) => ({
      axis,
      features(predictors) {
        const mass = predictors[0];
        const tidal = predictors[predictors.length - 3];
        const linear = predictors[predictors.length - 2];
        const quadratic = predictors[predictors.length - 1];
        const all = features(predictors);
        all.push(tidal, tidal * mass, linear, linear * mass, quadratic);
        return all;
      },
    })),
  };
}

function lambdaTildeOf({ binary, tides }: FullBinary): number {
  return lambdaTilde(binary, tides);
}

function hardestTides(sources: FullBinary[]): FullBinary[] {
  const deformabilities = sources.map(lambdaTildeOf);
  return [deformabilities, deformabilities.map((value) => -value)].map((values) => sources[indexOfMaximum(values)]);
}

export function withTides(space: ParameterSpace, { model, prior, nearChirpMass }: SpaceRequest): ParameterSpace {
  if (!model.withTides) throw new Error(`${model.name} has no tides.`);
  const { lambda_max: lambdaMax = DEFAULT_LAMBDA_MAX } = prior;
  return {
    dimension: space.dimension + 2,
    model: model.withTides,
    columns: {
      ...space.columns,
      lambda_1: ({ tides }) => tides.lambda1,
      lambda_2: ({ tides }) => tides.lambda2,
      lambda_tilde: lambdaTildeOf,
    },
    shape: withTidalBends(space.shape, lambdaMax, nearChirpMass),

    sourceAt(point) {
      const share = point[SHARE_AXIS];
      const source = share > 0 && share < 1 ? space.sourceAt(point) : undefined;
      if (!source) return undefined;
      const tides = new TidalPrior(source.binary, lambdaMax).tidesAt(share, placeAt(point));
      return { ...source, tides };
    },

    logPriorDensity(point, source) {
      const place = placeAt(point);
      const density = new TidalPrior(source.binary, lambdaMax).densityAt(point[SHARE_AXIS]) * place * (1 - place);
      return space.logPriorDensity(point, source) + Math.log(density);
    },

    pointOf(source, random) {
      const coordinates = new TidalPrior(source.binary, lambdaMax).coordinatesOf(source.tides);
      // A start may have moved a body across the heaviest neutron star, and so off its line of equal Λ̃.
      const [share, place] = [coordinates.share, coordinates.place].map((value = 0) =>
        value > 1e-9 && value < 1 - 1e-9 ? value : random.uniform(),
      );
      return [...space.pointOf(source, random), share, Math.log(place / (1 - place))];
    },

    drawAround(template, random) {
      const source = space.drawAround(template, random);
      return { ...source, tides: drawUniformTides(source.binary, lambdaMax, random) };
    },

    probesOf: (sources) => [...new Set([...space.probesOf(sources), ...hardestTides(sources)])],
  };
}
