// Inclination and polarisation angle together are a point on a sphere: the complex pair p = (p₊, p×), up to a factor.
// A detector's amplitude is σ (F₊ p₊ + F× p×). With M the network's 2 × 2 Gram matrix of σF, and u = Σ σF z, the
// squared coherent SNR is |p† u|² / p† M p. After whitening by M it falls off evenly from its peak, which can be drawn
// from exactly at any SNR. Half of the draws do that, and half follow the prior, which piles up at face-on.
import { TWO_PI } from "../../numerics/constants.ts";
import { quickExp } from "../../numerics/elementary.ts";
import { BROADENING } from "./snapshots.ts";

/** What a polarisation draw needs of chance, worked out once so that many sky directions can share it. */
export interface PolarizationChoice {
  followsData: boolean;
  uniform: number;
  /** −ln(1 − uniform) */
  exponential: number;
  cosInclination: number;
  cosine: number;
  sine: number;
}

/** Louder sources are seen further off: ∝ amplitude³, the density of |cos ι| is close to this share even, the rest cubic. */
const EVEN_SHARE = 0.15;
/** One detector, or two aligned ones, hear a single polarisation. This keeps M invertible. */
const REGULARISER = 1e-6;

export function polarizationChoice(followsData: boolean, first: number, second: number): PolarizationChoice {
  const signed = 2 * first - 1;
  const rank = Math.abs(signed);
  const magnitude = rank < EVEN_SHARE ? rank / EVEN_SHARE : ((rank - EVEN_SHARE) / (1 - EVEN_SHARE)) ** 0.25;
  return {
    followsData,
    uniform: first,
    exponential: -Math.log(1 - first),
    cosInclination: Math.sign(signed) * magnitude,
    cosine: Math.cos(TWO_PI * second),
    sine: Math.sin(TWO_PI * second),
  };
}

/** Add each detector, `whiten`, and then `draw` as often as wanted. The results are fields, so that nothing is allocated. */
export class PolarizationSampler {
  /** p, scaled as for a source at 1 Mpc: (1 + cos²ι) / 2 and −i cos ι, turned by twice the polarisation angle. */
  plusReal = 0;
  plusImag = 0;
  crossReal = 0;
  crossImag = 0;
  cosInclination = 0;
  /** The prior's density over the proposal's. */
  weight = 0;
  coherentSnr = 0;
  amplitudeMpc = 0;
  private gramPlus = 0;
  private gramMixed = 0;
  private gramCross = 0;
  private dataPlusReal = 0;
  private dataPlusImag = 0;
  private dataCrossReal = 0;
  private dataCrossImag = 0;
  /** M = Rᵀ R, with R = [[first, mixed], [0, second]]. The whitened data are v = R⁻ᵀ u. */
  private padding = 0;
  private inverseFirst = 0;
  private mixed = 0;
  private inverseSecond = 0;
  private v1Real = 0;
  private v1Imag = 0;
  private v2Real = 0;
  private v2Imag = 0;
  /** The share of the peak's power that a polarisation loses is drawn from an exponential, cut off at 1. */
  private rate = 0;
  private kept = 0;

  /** `dataShare` is the share of choices that follow the data. */
  constructor(private readonly dataShare: number) {}

  clear(): void {
    this.gramPlus = 0;
    this.gramMixed = 0;
    this.gramCross = 0;
    this.dataPlusReal = 0;
    this.dataPlusImag = 0;
    this.dataCrossReal = 0;
    this.dataCrossImag = 0;
  }

  /** One detector's σF₊ and σF×, and its complex SNR at the arrival time. */
  addDetector(plus: number, cross: number, snrReal: number, snrImag: number): void {
    this.gramPlus += plus * plus;
    this.gramMixed += plus * cross;
    this.gramCross += cross * cross;
    this.dataPlusReal += plus * snrReal;
    this.dataPlusImag += plus * snrImag;
    this.dataCrossReal += cross * snrReal;
    this.dataCrossImag += cross * snrImag;
  }

  whiten(): void {
    this.padding = REGULARISER * (this.gramPlus + this.gramCross);
    this.inverseFirst = 1 / Math.sqrt(this.gramPlus + this.padding);
    this.mixed = this.gramMixed * this.inverseFirst;
    this.inverseSecond = 1 / Math.sqrt(this.gramCross + this.padding - this.mixed * this.mixed);
    this.v1Real = this.dataPlusReal * this.inverseFirst;
    this.v1Imag = this.dataPlusImag * this.inverseFirst;
    this.v2Real = (this.dataCrossReal - this.mixed * this.v1Real) * this.inverseSecond;
    this.v2Imag = (this.dataCrossImag - this.mixed * this.v1Imag) * this.inverseSecond;
    const { v1Real, v1Imag, v2Real, v2Imag } = this;
    this.rate = (BROADENING * (v1Real * v1Real + v1Imag * v1Imag + v2Real * v2Real + v2Imag * v2Imag)) / 2;
    this.kept = this.rate > 20 ? 1 : 1 - Math.exp(-this.rate);
  }

  draw(choice: PolarizationChoice): void {
    const { padding, inverseFirst, mixed, inverseSecond, rate, kept } = this;
    if (choice.followsData) {
      const { v1Real, v1Imag, v2Real, v2Imag } = this;
      const loss = Math.min(1, (kept === 1 ? choice.exponential : -Math.log(1 - kept * choice.uniform)) / rate);
      const along = Math.sqrt(1 - loss);
      const asideReal = Math.sqrt(loss) * choice.cosine;
      const asideImag = Math.sqrt(loss) * choice.sine;
      // p = R⁻¹ [along · v + aside · (−v₂*, v₁*)]
      this.crossReal = (along * v2Real + asideReal * v1Real + asideImag * v1Imag) * inverseSecond;
      this.crossImag = (along * v2Imag + asideImag * v1Real - asideReal * v1Imag) * inverseSecond;
      this.plusReal =
        (along * v1Real - asideReal * v2Real - asideImag * v2Imag - mixed * this.crossReal) * inverseFirst;
      this.plusImag =
        (along * v1Imag - asideImag * v2Real + asideReal * v2Imag - mixed * this.crossImag) * inverseFirst;
      this.scaleToInclination();
    } else {
      this.setFromAngles(choice);
    }

    const { plusReal, plusImag, crossReal, crossImag } = this;
    const plusPower = plusReal * plusReal + plusImag * plusImag;
    const crossPower = crossReal * crossReal + crossImag * crossImag;
    const inPhase = plusReal * crossReal + plusImag * crossImag;
    const norm = plusPower + crossPower;
    const amplitudeSquared = this.gramPlus * plusPower + 2 * this.gramMixed * inPhase + this.gramCross * crossPower;
    const overlapReal =
      plusReal * this.dataPlusReal +
      plusImag * this.dataPlusImag +
      crossReal * this.dataCrossReal +
      crossImag * this.dataCrossImag;
    const overlapImag =
      plusReal * this.dataPlusImag -
      plusImag * this.dataPlusReal +
      crossReal * this.dataCrossImag -
      crossImag * this.dataCrossReal;
    const overlapSquared = overlapReal * overlapReal + overlapImag * overlapImag;
    this.amplitudeMpc = Math.sqrt(amplitudeSquared);
    this.coherentSnr = Math.sqrt(overlapSquared / amplitudeSquared);

    // Whitening stretches the sphere by det M (|p|² / p† M p)².
    const inversePadded = 1 / (amplitudeSquared + padding * norm);
    const stretch = (norm * inversePadded) / (inverseFirst * inverseSecond);
    const decay = rate - (BROADENING * overlapSquared * inversePadded) / 2;
    const densityOnSphere = decay > 60 ? 0 : (rate / kept) * quickExp(-decay) * stretch * stretch;
    const magnitude = Math.abs(this.cosInclination);
    // The area of the sphere per unit of cos ι: the slope of the circular share, 4c (1 + c²) / (1 + 6c² + c⁴).
    const sineSquared = 1 - magnitude * magnitude;
    const areaPerCosine = (sineSquared * sineSquared * sineSquared) / (4 * norm * norm);
    const priorLike = EVEN_SHARE + (1 - EVEN_SHARE) * 4 * magnitude * magnitude * magnitude;
    this.weight = 1 / (this.dataShare * densityOnSphere * areaPerCosine + (1 - this.dataShare) * priorLike);
  }

  private setFromAngles({ cosInclination, cosine, sine }: PolarizationChoice): void {
    const plus = (1 + cosInclination * cosInclination) / 2;
    this.cosInclination = cosInclination;
    this.plusReal = cosine * plus;
    this.plusImag = sine * cosInclination;
    this.crossReal = sine * plus;
    this.crossImag = -cosine * cosInclination;
  }

  /** Finds the inclination whose waves have the ellipse of p, and gives p their amplitude. */
  private scaleToInclination(): void {
    const { plusReal, plusImag, crossReal, crossImag } = this;
    const plusPower = plusReal * plusReal + plusImag * plusImag;
    const crossPower = crossReal * crossReal + crossImag * crossImag;
    const inPhase = 2 * (plusReal * crossReal + plusImag * crossImag);
    const circular = 2 * (plusImag * crossReal - plusReal * crossImag);
    const linear = Math.sqrt((plusPower - crossPower) * (plusPower - crossPower) + inPhase * inPhase);
    // tan²(ι / 2), for ι under 90°.
    const tangent = Math.sqrt(linear / (plusPower + crossPower + Math.abs(circular)));
    const cosine = (1 - tangent) / (1 + tangent);
    const plus = (1 + cosine * cosine) / 2;
    const scale = Math.sqrt((plus * plus + cosine * cosine) / (plusPower + crossPower));
    this.cosInclination = circular < 0 ? -cosine : cosine;
    this.plusReal *= scale;
    this.plusImag *= scale;
    this.crossReal *= scale;
    this.crossImag *= scale;
  }
}
