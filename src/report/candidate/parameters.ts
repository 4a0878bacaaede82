import type { FollowUp } from "../../follow-up/results.ts";
import type { AnyParameter } from "../../inference/parameters.ts";
import { median } from "../../numerics/arrays.ts";
import { type Markup, markup } from "../markup.ts";
import { fixed, intervalDigits, significant } from "../notation.ts";
import { type Section, table } from "../page.ts";
import { REGION_FILLS } from "../plots/credible-regions.ts";
import { type Figure, figuresHtml } from "../plots/figure.ts";
import { INK, VERMILION } from "../plots/palette.ts";
import type { Panel } from "../plots/panel.ts";
import { cornerPlot } from "./corner.ts";
import { FRAMES, type Frame, PARAMETER_LABELS, type ParameterLabel } from "./parameter-labels.ts";

interface Shown extends ParameterLabel {
  name: AnyParameter;
  samples: Float64Array;
  trigger?: number;
}

/** The columns of one frame that this posterior has. */
function shownIn(frame: Frame, { summary, source }: FollowUp): Shown[] {
  const stretch = 1 + median(source.samples.redshift);
  return (Object.keys(PARAMETER_LABELS) as AnyParameter[]).flatMap((name) => {
    const [labelled, samples] = [PARAMETER_LABELS[name], source.samples[name]];
    if (labelled?.frame !== frame || !samples) return [];
    return [{ ...labelled, name, samples, trigger: labelled.ofTrigger?.(summary.trigger, stretch) }];
  });
}

function cornerOf(frame: Frame, followUp: FollowUp): Panel {
  const variables = shownIn(frame, followUp).flatMap(({ cornerBounds: bounds, ...shown }) =>
    bounds ? [{ ...shown, bounds, isSecondaryMass: shown.name === "mass_2_source" }] : [],
  );
  return cornerPlot(frame, variables, followUp.summary.effective_samples);
}

function corners(followUp: FollowUp): Figure {
  return {
    name: "corners",
    title: "The posterior",
    caption: `In the source frame, the trigger's masses are taken at the median redshift.
An arrow points to a trigger beyond the axis. In the grey corner the secondary would be the heavier.`,
    legend: [
      { text: "50% region", fill: REGION_FILLS.inner },
      { text: "90% region", fill: REGION_FILLS.outer },
      { text: "median", pen: { stroke: INK } },
      { text: "90% interval", pen: { stroke: INK, strokeDasharray: "3 3" } },
      { text: "trigger", pen: { stroke: VERMILION } },
    ],
    panels: FRAMES.map((frame) => cornerOf(frame, followUp)),
  };
}

function intervalTable(frame: Frame, followUp: FollowUp): Markup {
  // A trigger has no distance of its own.
  const withTrigger = frame === "Detector frame";
  const cells = shownIn(frame, followUp).flatMap(({ name, label, trigger }) => {
    const interval = followUp.summary.posterior[name];
    if (!interval) return [];
    const { median, low, high } = intervalDigits(interval);
    const decimals = median.split(".")[1]?.length ?? 0;
    return [[label, markup`<b>${median}</b>`, `${low} to ${high}`, ...(withTrigger ? [fixed(trigger, decimals)] : [])]];
  });
  return table([frame, "Median", "90% interval", ...(withTrigger ? ["Trigger"] : [])], cells);
}

export function parametersSection(followUp: FollowUp): Section {
  const { summary } = followUp;
  const tables = FRAMES.map((frame) => intervalTable(frame, followUp));
  const origin =
    summary.preset === "coherent"
      ? "From the coherent stage, which marginalises over distance, sky position and orientation"
      : "From the weighted templates of the second bank, with the distance of the sky map";
  const body = markup`<p>${origin}: ${significant(summary.effective_samples, 2)} effective samples.
${summary.effective_samples < 500 && "With so few, spikes and islands below are sampling noise."}</p>
${figuresHtml([corners(followUp)])}<div class="columns">${tables}</div>`;
  return { id: "parameters", title: "Masses and spins", body };
}
