// PESummary's files hold a group for each analysis, named by its label.
import { InputError } from "../../errors.ts";
import type { Hdf5File } from "../hdf5/file.ts";
import { listed, quoted } from "../wording.ts";

/** The analyses that hold an object of this name. */
export function labelsWith(file: Hdf5File, name: string): string[] {
  return file.children("/").filter((label) => file.children(label).includes(name));
}

/** The catalogues quote a mixture of waveforms, with unrestricted spins. A few events have none. */
const QUOTED_LABELS = [
  /(^|:)Mixed$/,
  /^(Overall|Publication)/,
  /:Mixed:HighSpin$/,
  /:IMRPhenomXPHM(-SpinTaylor)?(:HighSpin)?$/,
];

/**
 * The label asked for, with or without a prefix such as "C01:". Else the only one, or the one that the LVK's
 * catalogues quote.
 */
export function chooseLabel(labels: string[], wanted: string | undefined, origin: string): string {
  if (wanted !== undefined) {
    if (labels.includes(wanted)) return wanted;
    const prefixed = labels.filter((label) => label.slice(label.indexOf(":") + 1) === wanted);
    if (prefixed.length === 1) return prefixed[0];
    throw new InputError(`${origin}: it has no analysis ${quoted(wanted)}. Give one of ${listed(labels)}.`);
  }
  const usual = labels.length === 1 ? labels : quotedLabels(labels);
  if (usual.length === 1) return usual[0];
  throw new InputError(`${origin}: it holds several analyses. Give the label of one: ${listed(labels)}.`);
}

/** Those of the first kind that a catalogue would quote; none in another file. */
export function quotedLabels(labels: string[]): string[] {
  const kinds = QUOTED_LABELS.map((pattern) => labels.filter((label) => pattern.test(label)));
  return kinds.find((kind) => kind.length > 0) ?? [];
}
