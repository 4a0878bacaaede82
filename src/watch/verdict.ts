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

/** The model with higher modes that gave the products that are there now. Undefined for a quick answer. */
export async function readFullModel(layout: WatchLayout, name: string): Promise<string | undefined> {
  const schema = z.object({ waveform: z.string(), f_ref: z.number().optional() });
  const { waveform, f_ref } = await readJson(join(layout.products(name), "summary.json"), schema);
  return f_ref === undefined ? undefined : waveform;
}

export function readVerdict(layout: WatchLayout, name: string): Promise<Verdict> {
  return readJson(join(layout.products(name), "summary.json"), verdictSchema);
}
