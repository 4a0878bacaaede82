// A detector that was not observing, or has no data over the signal, is left out, and the others go on.
import { type GpsTime, secondsBetween } from "../detectors/gps-time.ts";
import { InputError } from "../errors.ts";
import { overlaps, type Span } from "../signal/network-data.ts";
import type { QualityFlag, StrainSeries } from "../signal/series.ts";
import type { Warn } from "./cost.ts";
import { describeSpan, GapError } from "./usable-strain.ts";

function spanOfFlag({ start, durationSeconds }: QualityFlag, time: GpsTime): Span {
  const startSeconds = secondsBetween(time, start);
  return { startSeconds, endSeconds: startSeconds + durationSeconds };
}

/** With NaN where the flags are, so that those stretches reach neither a filter nor the noise estimate. */
function blanked(strain: StrainSeries, flags: QualityFlag[]): StrainSeries {
  if (flags.length === 0) return strain;
  const samples = strain.samples.slice();
  const indexAt = (seconds: number): number => Math.max(0, Math.round(seconds * strain.sampleRateHz));
  for (const flag of flags) {
    const { startSeconds, endSeconds } = spanOfFlag(flag, strain.start);
    samples.fill(Number.NaN, indexAt(startSeconds), indexAt(endSeconds));
  }
  return { ...strain, samples };
}

/** Why the detector is left out; undefined if the error is a fault of the input, which the user must hear of. */
function absenceOf(error: unknown, strain: StrainSeries, flags: QualityFlag[], time: GpsTime): string | undefined {
  if (!(error instanceof InputError)) return undefined;
  const isGap = error instanceof GapError;
  // Whatever else is refused of strain with such flags, as being too short for a noise estimate, is put down to them.
  const cause = isGap ? flags.find((flag) => overlaps(spanOfFlag(flag, time), error.gap)) : flags.at(0);
  if (!cause) return isGap ? error.message : undefined;
  return (
    `${strain.origin} (${strain.detector}) ${cause.description} at ${describeSpan(time, spanOfFlag(cause, time))}, ` +
    `by its state vector.${isGap ? "" : ` ${error.message}`} To use it all the same, give --ignore-state.`
  );
}

/** What `prepare` makes of each detector that can be used. If none can, the reasons are thrown. */
export function ofObserving<Member>(
  allStrain: StrainSeries[],
  { time, ignoreState, warn }: { time: GpsTime; ignoreState?: boolean; warn: Warn },
  prepare: (strain: StrainSeries, warn: Warn) => Member,
): Member[] {
  const members: Member[] = [];
  const absences: string[] = [];
  for (const strain of allStrain) {
    const flags = ignoreState ? [] : (strain.qualityFlags ?? []).filter(({ isUnusable }) => isUnusable);
    // Held back, since they are of no interest if the detector is left out.
    const warnings: string[] = [];
    try {
      members.push(prepare(blanked(strain, flags), (warning) => warnings.push(warning)));
    } catch (error) {
      const absence = absenceOf(error, strain, flags, time);
      if (absence === undefined) throw error;
      absences.push(absence);
      warn(`${strain.detector} is left out: ${absence}`);
      continue;
    }
    if (flags.length > 0) warn(`${strain.detector}: what its state vector marks as unusable is taken for a gap.`);
    for (const warning of warnings) warn(warning);
  }
  if (members.length === 0) throw new InputError(`No detector can be used. ${absences.join(" ")}`);
  return members;
}
