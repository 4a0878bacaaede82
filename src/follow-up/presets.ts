import { gaussianBank, likelihoodWidth, type UniversalBank, uniformBank } from "../bank/universal.ts";
import type { PresetName } from "./input.ts";

/** How the two iterations place their banks. */
export interface BankRecipe {
  /** Which of the search's triggers the first bank is centred on. */
  centre: "most probable" | "loudest";
  firstBank(): UniversalBank;
  secondBank(meanSnr: number): UniversalBank;
  /** Whether the second bank gets a metric of its own. */
  recomputesMetric: boolean;
}

/** Sections 2 and 3 of the paper. */
const PAPER: BankRecipe = {
  centre: "most probable",
  firstBank: () => uniformBank("paper"),
  secondBank: (meanSnr) => gaussianBank(7000, likelihoodWidth(meanSnr)),
  recomputesMetric: true,
};

/** Section 5.1: what ran online in O4c. */
const O4C: BankRecipe = {
  centre: "loudest",
  firstBank: () => uniformBank("o4c"),
  secondBank: () => gaussianBank(7000, 0.2),
  recomputesMetric: false,
};

export const BANK_RECIPES: Record<PresetName, BankRecipe> = { paper: PAPER, o4c: O4C, coherent: PAPER };
