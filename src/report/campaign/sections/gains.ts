import { markup } from "../../markup.ts";
import { fixed, gainPercent, MISSING, percent, significant } from "../../notation.ts";
import { table } from "../../page.ts";
import { enclosing, logRangeOf, type Range, rangeOf, tickText } from "../../plots/axis.ts";
import type { Figure } from "../../plots/figure.ts";
import type { Panel } from "../../plots/panel.ts";
import type { Arm } from "../arms.ts";
import { estimateText } from "../finding.ts";
import type { CampaignRun } from "../input.ts";
import { AREAS, type Area, areaRatios, skySelection, snrGains } from "../measures/gains.ts";
import { armCell, armKey, distributionPanel, type ReportSection, shown } from "./common.ts";

const MEDIANS = "Dots and bars are the medians and their 90% bootstrap intervals. The end bins hold all beyond them.";
const NO_RATIOS = "No case is both coincident and louder than its trigger, so there are no ratios to show.";
const AREA_LABELS = { area50: "50% area", area90: "90% area", searched_area: "Searched area" };

const STAND_IN =
  "The trigger comes from a stand-in for a search: the loudest template of a coarse bank, filtered on the same data.";
const TRIGGERS: Record<CampaignRun["kind"], string> = {
  population: STAND_IN,
  injections: STAND_IN,
  events: "The trigger is the template given in the campaign's spec, filtered on the same data.",
  search_output:
    "The trigger is the search's own template, filtered again on the same data. The SNR that the search reported is in the column search_snr.",
};

export function snrSection(all: Arm[], run: CampaignRun): ReportSection | undefined {
  const arms = all.filter(({ summary }) => summary.snr_gain.iteration_1 && summary.snr_gain.iteration_2);
  if (arms.length === 0) return undefined;
  const gains = (arm: Arm, iteration: 1 | 2): Float64Array => snrGains(arm.rows, iteration).filter(Number.isFinite);
  const domain = enclosing([
    [-0.01, 0.01],
    ...arms.flatMap((arm) => [rangeOf(gains(arm, 1), 0.015), rangeOf(gains(arm, 2), 0.015)]),
  ]);
  const x = { label: "Network SNR gain over the trigger (%)", domain, format: (gain: number) => tickText(100 * gain) };
  const panels = ([1, 2] as const).map((iteration) => {
    const distributions = arms.map((arm) => {
      const estimate = arm.summary.snr_gain[`iteration_${iteration}`];
      return { arm, values: gains(arm, iteration), estimate, note: estimateText(estimate, gainPercent) };
    });
    return distributionPanel(`After iteration ${iteration}`, x, 0, distributions);
  });
  const figure = { name: "snr-gain", title: "SNR gain", caption: MEDIANS, legend: arms.map(armKey), panels };
  const rows = arms.flatMap((arm) =>
    [["all", { ...arm.summary, count: arm.rows.count }] as const, ...Object.entries(arm.summary.groups)].map(
      ([group, { count, snr_gain: gain }], line) => [
        line === 0 && armCell(arm),
        group,
        fixed(count, 0),
        estimateText(gain.iteration_1, gainPercent),
        estimateText(gain.iteration_2, gainPercent),
        percent(gain.share_gained, 1),
      ],
    ),
  );
  const body = markup`<p>How much louder each iteration's best template is than the trigger.
${TRIGGERS[run.kind]}</p>${shown(figure)}
${table(["Analysis", "Group", "Cases", "Median gain, iteration 1", "Median gain, iteration 2", "Cases that gained"], rows, 2)}`;
  return { id: "SNR", title: "SNR gain", body, figures: [figure] };
}

function ratioPanels(arms: Arm[], area: Area): Panel[] {
  const distributions = arms.flatMap((arm) => {
    const estimate = arm.summary.sky.selected[area].ratio;
    const values = areaRatios(skySelection(arm.rows), area).filter(Number.isFinite);
    return estimate ? [{ arm, values, estimate, note: estimateText(estimate, (end) => fixed(end, 3)) }] : [];
  });
  if (distributions.length === 0) return [];
  const aroundOne: Range = [0.5, 2];
  const domain = enclosing([aroundOne, ...distributions.map(({ values }) => logRangeOf(values, 0.015))]);
  const x = { label: "Ratio to the trigger's sky map", domain, log: true };
  return [distributionPanel(AREA_LABELS[area], x, 1, distributions)];
}

export function skySection(arms: Arm[]): ReportSection | undefined {
  if (arms.every(({ summary }) => summary.sky.all.area90.after === null)) return undefined;
  const panels = [...ratioPanels(arms, "area90"), ...ratioPanels(arms, "searched_area")];
  const caption = `Below 1, the follow-up's map is the smaller. ${MEDIANS}`;
  const figures: Figure[] =
    panels.length === 0 ? [] : [{ name: "sky-areas", title: "Sky areas", caption, legend: arms.map(armKey), panels }];
  const counts = arms.map((arm) => {
    const { all, single_detector, without_snr_gain, selected } = arm.summary.sky.counts;
    return [armCell(arm), ...[all, single_detector, without_snr_gain, selected].map((count) => fixed(count, 0))];
  });
  const medians = arms.flatMap((arm) =>
    (["selected", "all"] as const).map((selection, line) => [
      line === 0 && armCell(arm),
      selection,
      ...AREAS.map((area) => {
        const { before, after } = arm.summary.sky[selection][area];
        return after === null ? MISSING : `${significant(before)} → ${significant(after)}`;
      }),
    ]),
  );
  const body = markup`<p>The follow-up's sky map against the trigger's, for the paper's selection: cases seen by two
or more detectors that gained SNR. The searched area is how much sky one covers, in order of probability, before
reaching the source.</p>
${figures.length > 0 ? shown(...figures) : markup`<p><b>${NO_RATIOS}</b></p>`}
${table(["Analysis", "Cases", "One detector", "No SNR gain", "Selected"], counts)}
<h3>Median areas, trigger → follow-up</h3>
${table(["Analysis", "Cases", ...AREAS.map((area) => `${AREA_LABELS[area]} (deg²)`)], medians, 2)}`;
  return { id: "sky-maps", title: "Sky maps", body, figures };
}
