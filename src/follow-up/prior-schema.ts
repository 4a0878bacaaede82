import { z } from "zod";
import { DISTANCE_PRIORS } from "../inference/spaces/prior.ts";
import type { PriorLimits } from "./input.ts";

const ascending = ([low, high]: [number, number]): boolean => low < high;
/** The tidal model is fitted up to 5,000. Far beyond, its merger falls into the band of the inspiral. */
const LARGEST_LAMBDA_MAX = 50_000;
const ORDER = "the lower limit must come first, and be below the upper";

export const priorLimitsSchema: z.ZodType<PriorLimits> = z.strictObject({
  chirp_mass: z.tuple([z.number().positive(), z.number().positive()]).refine(ascending, ORDER).optional(),
  mass_ratio: z
    .tuple([z.number().positive(), z.number().positive().max(1)])
    .refine(ascending, ORDER)
    .optional(),
  spin_max: z.number().positive().max(1).optional(),
  distance_max: z.number().positive().optional(),
  distance_prior: z.enum(DISTANCE_PRIORS).optional(),
  lambda_max: z.number().positive().max(LARGEST_LAMBDA_MAX).optional(),
  neutron_star_spin_max: z.number().positive().max(1).optional(),
});
