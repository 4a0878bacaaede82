import { join } from "node:path";
import { z } from "zod";
import { readJson } from "../formats/json.ts";
import type { WatchLayout } from "./layout.ts";

/** Products that release 0.1 wrote have neither. */
const verdictSchema = z.object({
  signal_found: z.boolean().optional(),
  p_terrestrial: z.number().nullish(),
});

/** What a trigger's summary.json says of whether it is real, which decides what is uploaded. */
export type Verdict = z.infer<typeof verdictSchema>;

export function readVerdict(layout: WatchLayout, name: string): Promise<Verdict> {
  return readJson(join(layout.products(name), "summary.json"), verdictSchema);
}
