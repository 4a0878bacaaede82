// Jacobi's elliptic sine and its inverse, for the parameter m = k² from 0 to 1. Equations are those of the NIST
// Digital Library of Mathematical Functions.
import { quickCosine } from "./elementary.ts";

/** Up to here the nome is below 0.18, and the series of `fromThetaSeries` hold to 1e-7. */
const LARGEST_SERIES_PARAMETER = 0.95;

/** Equation 19.5.5. */
function nomeOf(parameter: number): number {
  const root = Math.sqrt(Math.sqrt(1 - parameter));
  const lambda = (1 - root) / (2 + 2 * root);
  const fourth = lambda * lambda * (lambda * lambda);
  return lambda * (1 + fourth * (2 + fourth * (15 + fourth * (150 + fourth * 1707))));
}

/** Equation 22.2.4, for sn as a ratio of theta functions. */
function fromThetaSeries(argument: number, nome: number): number {
  const square = nome * nome;
  const fourth = square * square;
  const theta3 = 1 + 2 * (nome + fourth * (1 + fourth * nome));
  const cosine = quickCosine((2 * argument) / (theta3 * theta3));
  const theta1 = 1 - square * (1 + 2 * cosine - fourth * (cosine * (4 * cosine + 2) - 1));
  const theta2 = 1 + square * (1 + fourth);
  const double = 2 * cosine * cosine - 1;
  const theta4 = 1 - 2 * (nome * cosine - fourth * (double - fourth * nome * cosine * (2 * double - 1)));
  const ratio = (theta3 * theta1) / (theta2 * theta4);
  return 0.5 * (1 - cosine) * ratio * ratio;
}

/** Landen's transformation to a smaller parameter: equations 22.7.1 and 22.7.2. */
function fromSmallerParameter(argument: number, parameter: number): number {
  if (!(parameter < 1)) return parameter >= 1 ? Math.tanh(argument) ** 2 : Number.NaN;
  const complement = Math.sqrt(1 - parameter);
  const modulus = (1 - complement) / (1 + complement);
  const inner = ellipticSineSquared(argument / (1 + modulus), modulus * modulus);
  return inner * ((1 + modulus) / (1 + modulus * inner)) ** 2;
}

/** sn²(argument | parameter) */
export function ellipticSineSquared(argument: number, parameter: number): number {
  if (parameter <= LARGEST_SERIES_PARAMETER) return fromThetaSeries(argument, nomeOf(parameter));
  return fromSmallerParameter(argument, parameter);
}

/** The argument nearest 0 at which sn is `sine`: the incomplete integral F(asin(sine) | parameter). */
export function inverseEllipticSine(sine: number, parameter: number): number {
  if (parameter >= 1) return Math.atanh(sine);
  if (!(parameter > Number.EPSILON)) return Math.asin(Math.max(-1, Math.min(1, sine)));
  const complement = Math.sqrt(1 - parameter);
  const modulus = (1 - complement) / (1 + complement);
  const inner = ((1 + complement) * sine) / (1 + Math.sqrt(Math.max(0, 1 - parameter * sine * sine)));
  return (1 + modulus) * inverseEllipticSine(inner, modulus * modulus);
}
