// What a template leaves in the data of all detectors, as a filter for that template times any function of frequency.
import type { TemplateFit } from "../filter/template-fit.ts";
import { dot, tabulate } from "../numerics/arrays.ts";
import { type ComplexArray, complexZeros } from "../signal/series.ts";

const CELLS = 160;
/** Other masses, spins and times add these powers of frequency to the phase. Power 0 stands for the amplitude too. */
const PHASE_POWERS = [0, 1, -5 / 3, -1, -2 / 3];

/** The template times a function g: its overlap with the residual, its squared norm, and Σ |template|² g in each cell. */
export interface Modulation {
  overlap: { real: number; imag: number };
  norm: number;
  cells: ComplexArray;
}

export class Leftover {
  readonly deltaFHz: number;
  readonly firstBin: number;
  readonly endBin: number;
  /** Even in ln f. */
  readonly cellsHz: Float64Array;
  readonly cellPowers = new Float64Array(CELLS);
  /** From the first bin on, summed over detectors: |template|², template* · residual, and the bin's cell. */
  private readonly powers: Float64Array;
  private readonly products: ComplexArray;
  private readonly cellOf: Uint8Array;
  private readonly cellProducts = complexZeros(CELLS);
  /** The powers of frequency, orthonormal under `cellPowers`. */
  private readonly basis: Float64Array[] = [];

  constructor(fits: TemplateFit[], lowHz: number, highHz: number) {
    const { deltaFHz, real: spectrum } = fits[0].fitted;
    this.deltaFHz = deltaFHz;
    this.firstBin = Math.ceil(lowHz / deltaFHz);
    this.endBin = Math.max(this.firstBin, Math.min(spectrum.length, Math.floor(highHz / deltaFHz)));
    const length = this.endBin - this.firstBin;
    this.powers = new Float64Array(length);
    this.products = complexZeros(length);
    for (const fit of fits) this.add(fit);

    const edgeAt = (cell: number): number => this.firstBin * (this.endBin / this.firstBin) ** (cell / CELLS);
    this.cellsHz = tabulate(CELLS, (cell) => deltaFHz * edgeAt(cell + 0.5));
    this.cellOf = new Uint8Array(length);
    for (let cell = 0; cell < CELLS; cell++) {
      const [first, end] = [cell, cell + 1].map((edge) => Math.round(edgeAt(edge)) - this.firstBin);
      this.cellOf.fill(cell, first, end);
      for (let index = first; index < end; index++) {
        this.cellPowers[cell] += this.powers[index];
        this.cellProducts.real[cell] += this.products.real[index];
        this.cellProducts.imag[cell] += this.products.imag[index];
      }
    }
    for (const power of PHASE_POWERS) this.extendBasis(this.cellsHz.map((hz) => hz ** power));
  }

  /** For a g that is smooth across each cell. */
  ofCells(factor: ComplexArray): Modulation {
    return modulationOf(factor, this.cellPowers, this.cellProducts, (cell) => cell);
  }

  /** For a g at each bin, from the first on. */
  ofBins(factor: ComplexArray): Modulation {
    return modulationOf(factor, this.powers, this.products, (index) => this.cellOf[index]);
  }

  /**
   * For the template times c g, against nothing, where c is complex and normal with the root mean square `size`. What
   * other aligned parameters can imitate is taken out of g and i g, which leaves them a 2 × 2 Gram matrix N.
   */
  logBayesFactor({ overlap, norm, cells }: Modulation, size: number): number {
    let [first, second] = [overlap.real, overlap.imag];
    let [firstNorm, secondNorm, mixed] = [norm, norm, 0];
    const takeOut = (ofFirst: number, ofSecond: number, ofData: number): void => {
      first -= ofFirst * ofData;
      second -= ofSecond * ofData;
      firstNorm -= ofFirst * ofFirst;
      secondNorm -= ofSecond * ofSecond;
      mixed -= ofFirst * ofSecond;
    };
    const [constant] = this.basis;
    takeOut(dot(constant, cells.real), -dot(constant, cells.imag), dot(constant, this.cellProducts.real));
    for (const shape of this.basis) {
      takeOut(dot(shape, cells.imag), dot(shape, cells.real), dot(shape, this.cellProducts.imag));
    }
    // With the variance s of each part of c, ln B is [zᵀ (N + 1/s)⁻¹ z − ln det(1 + s N)] / 2.
    const precision = 2 / (size * size);
    const [top, bottom] = [firstNorm + precision, secondNorm + precision];
    const determinant = top * bottom - mixed * mixed;
    const squared = (bottom * first * first - 2 * mixed * first * second + top * second * second) / determinant;
    return (squared - Math.log(determinant / precision ** 2)) / 2;
  }

  private add({ fitted, residual }: TemplateFit): void {
    const { powers, products, firstBin } = this;
    for (let index = 0; index < powers.length; index++) {
      const real = fitted.real[firstBin + index];
      const imag = fitted.imag[firstBin + index];
      powers[index] += real * real + imag * imag;
      products.real[index] += real * residual.real[firstBin + index] + imag * residual.imag[firstBin + index];
      products.imag[index] += real * residual.imag[firstBin + index] - imag * residual.real[firstBin + index];
    }
  }

  private extendBasis(shape: Float64Array): void {
    const weighted = (values: Float64Array): Float64Array => values.map((value, cell) => value * this.cellPowers[cell]);
    const rest = this.basis.reduce((left, earlier) => {
      const along = dot(weighted(left), earlier);
      return left.map((value, cell) => value - along * earlier[cell]);
    }, shape);
    const norm = Math.sqrt(dot(weighted(rest), rest));
    this.basis.push(rest.map((value) => value / norm));
  }
}

function modulationOf(
  { real, imag }: ComplexArray,
  powers: Float64Array,
  products: ComplexArray,
  cellOf: (index: number) => number,
): Modulation {
  const modulation = { overlap: { real: 0, imag: 0 }, norm: 0, cells: complexZeros(CELLS) };
  for (let index = 0; index < powers.length; index++) {
    modulation.overlap.real += real[index] * products.real[index] + imag[index] * products.imag[index];
    modulation.overlap.imag += real[index] * products.imag[index] - imag[index] * products.real[index];
    modulation.norm += powers[index] * (real[index] * real[index] + imag[index] * imag[index]);
    modulation.cells.real[cellOf(index)] += powers[index] * real[index];
    modulation.cells.imag[cellOf(index)] += powers[index] * imag[index];
  }
  return modulation;
}
