import { z } from "zod";
import { readJson } from "./json.ts";

/** Searches print their classes to a few digits. */
const SUM_TOLERANCE = 0.02;

const probability = z.number().min(0).max(1);

const classesSchema = z
  .object({ Terrestrial: probability, BNS: probability, NSBH: probability, BBH: probability })
  .partial({ BNS: true, NSBH: true, BBH: true })
  .catchall(z.unknown())
  .refine(
    ({ Terrestrial, BNS = 0, NSBH = 0, BBH = 0 }) => Terrestrial + BNS + NSBH + BBH <= 1 + SUM_TOLERANCE,
    "the probabilities add up to more than 1",
  );

const propertiesSchema = z
  .object({ HasNS: probability, HasRemnant: probability, HasMassGap: probability, HasSSM: probability })
  .partial();

/** A search's p_astro.json. */
export function readClasses(path: string): Promise<z.output<typeof classesSchema>> {
  return readJson(path, classesSchema);
}

/** A search's em_bright.json. */
export function readProperties(path: string): Promise<z.output<typeof propertiesSchema>> {
  return readJson(path, propertiesSchema);
}

/** The probability of noise in a search's p_astro.json. */
export async function readTerrestrial(path: string): Promise<number> {
  return (await readClasses(path)).Terrestrial;
}
