import { z } from "zod";

const count = z.int();

/** How a search's triggers matched its injections, in a campaign's manifest and its summary. Rates are per year. */
export const searchTallySchema = z.object({
  match_window: z.number(),
  far_max: z.number().nullable(),
  injections: count,
  found: count,
  missed: count,
  /** Each has found an injection, or is counted in one of the next three. */
  triggers: count,
  above_far_max: count,
  /** Those at an injection that has a more significant one. */
  repeated: count,
  unmatched: count,
  /** The injections whose triggers have the search's own probabilities of the classes. */
  with_classes: count,
  /** The first few of each: the strongest, and the most significant. */
  missed_injections: z.array(
    z.object({ id: z.string(), time: z.number(), chirp_mass: z.number(), distance: z.number() }),
  ),
  unmatched_triggers: z.array(
    z.object({
      name: z.string(),
      time: z.number(),
      chirp_mass: z.number(),
      snr: z.number().nullable(),
      far: z.number().nullable(),
    }),
  ),
});

export type SearchTally = z.output<typeof searchTallySchema>;
