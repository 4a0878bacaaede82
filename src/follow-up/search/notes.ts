// What the user is told of a search that has moved the starting point.
import { type GpsTime, gpsSeconds, secondsBetween } from "../../detectors/gps-time.ts";
import { GATE_TAPER_SECONDS } from "../../signal/conditioning.ts";
import { chirpMass } from "../../waveforms/binary.ts";
import { loudestTrigger } from "../filtering.ts";
import type { Candidate, Gate } from "../input.ts";
import type { MeasuredTemplate } from "../results.ts";
import { describeSpan } from "../usable-strain.ts";
import { hintedChirpMasses } from "./order.ts";

function offsetInTime(given: GpsTime, found: GpsTime): string {
  const seconds = secondsBetween(given, found);
  return `${Math.abs(seconds).toFixed(2)} s ${seconds < 0 ? "before" : "after"} the time given`;
}

function offsetInMass(candidate: Candidate, chirp: number): string {
  const hinted = hintedChirpMasses(candidate);
  if (!hinted) return "";
  const nearest = Math.min(Math.max(chirp, hinted[0]), hinted[1]);
  if (nearest === chirp) return " as the hint allows,";
  const percent = Number((100 * Math.abs(chirp / nearest - 1)).toPrecision(2));
  return ` ${percent}% ${chirp < nearest ? "below" : "above"} the hint's ${Number(nearest.toPrecision(4))},`;
}

/** What was found, and how far from what the user gave. `doubt` says why a trigger was left. */
export function findingNote(candidate: Candidate, found: MeasuredTemplate, doubt: string | undefined): string {
  const { time } = loudestTrigger(found);
  const chirp = chirpMass(found.binary);
  const opening = doubt ? `The given masses and time ${doubt}, so the signal was searched for. It` : "The signal";
  return (
    `${opening} has an SNR of ${found.networkSnr.toFixed(1)} and a chirp mass of ${Number(chirp.toPrecision(4))} M☉ in the ` +
    `detector frame,${offsetInMass(candidate, chirp)} and merges at GPS ${gpsSeconds(time).toFixed(3)}, ` +
    `${offsetInTime(candidate.time, time)}.`
  );
}

export function gateNote({ detector, time, halfWidthSeconds }: Gate, found: MeasuredTemplate): string {
  const span = describeSpan(time, { startSeconds: -halfWidthSeconds, endSeconds: halfWidthSeconds });
  const note = `${detector}: gated a glitch that no template fits, at ${span}.`;
  if (Math.abs(secondsBetween(time, loudestTrigger(found).time)) > halfWidthSeconds + GATE_TAPER_SECONDS) return note;
  const remedy = found.triggers.length > 1 ? ` Leave ${detector} out with --detectors.` : "";
  return `${note} That takes part of the merger from ${detector}, which misleads the sky map and the distance.${remedy}`;
}
