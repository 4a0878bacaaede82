import type { FollowUp, WhitenedView } from "../follow-up/results.ts";
import type { SpectrumView } from "../follow-up/spectrum-view.ts";
import { banksSection } from "./candidate/banks.ts";
import { opening } from "./candidate/opening.ts";
import { orientationSection } from "./candidate/orientation.ts";
import { parametersSection } from "./candidate/parameters.ts";
import { runSection } from "./candidate/run.ts";
import { signalSection } from "./candidate/signal.ts";
import { skySection } from "./candidate/sky.ts";
import { sourceSection } from "./candidate/source.ts";
import { spectrumSection } from "./candidate/spectrum.ts";
import { tidesSection } from "./candidate/tides.ts";
import { page } from "./page.ts";

/** The contents of a candidate's report.html. */
export function candidatePage(
  followUp: FollowUp,
  whitened: WhitenedView[],
  title: string,
  spectra: SpectrumView[] = [],
): string {
  const signal = signalSection(followUp, whitened);
  // Without a signal, nothing is shown that could be taken for a finding.
  const sections = followUp.summary.signal_found
    ? [
        skySection(followUp),
        sourceSection(followUp),
        parametersSection(followUp),
        orientationSection(followUp),
        tidesSection(followUp),
        signal,
        banksSection(followUp),
      ]
    : [{ ...signal, title: "The loudest peak in each detector" }];
  if (spectra.length > 0) sections.push(spectrumSection(spectra));
  sections.push(runSection(followUp));
  return page({
    kind: "candidate",
    title,
    opening: opening(followUp),
    sections: sections.filter((section) => section !== undefined),
  });
}
