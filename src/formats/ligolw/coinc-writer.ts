import { gpsTime } from "../../detectors/gps-time.ts";
import { detectorEntries } from "../../detectors/names.ts";
import { greenwichSiderealRadians } from "../../detectors/sidereal-time.ts";
import { CHI_SQUARED_FREEDOM } from "../../filter/template-fit.ts";
import { VERSION } from "../../installation.ts";
import type { Coinc, DetectorTrigger } from "../../sky/coinc.ts";
import { type Binary, chirpMass, effectiveSpin, symmetricMassRatio, totalMass } from "../../waveforms/binary.ts";
import { secondsAndNanoseconds } from "../gps-text.ts";
import { onEvenSteps } from "../noise/even-steps.ts";
import { loudestOf } from "../single.ts";
import { type ColumnsByType, documentMarkup, type RowValues, seriesMarkup, tableMarkup } from "./markup.ts";

/** GraceDB needs a false alarm rate. Where the search gave none, this one claims no significance. */
const UNKNOWN_FAR_HZ = 1;

/** GraceDB wants every column of sngl_inspiral, filled or not. */
const COLUMNS = {
  process: { lstring: "program version comment ifos", int_8s: "process_id" },
  coinc_definer: { int_8s: "coinc_def_id", lstring: "description search", int_4u: "search_coinc_type" },
  time_slide: { int_8s: "process:process_id time_slide_id", lstring: "instrument", real_8: "offset" },
  coinc_event: {
    int_8s: "coinc_definer:coinc_def_id coinc_event_id process:process_id time_slide:time_slide_id",
    lstring: "instruments",
    real_8: "likelihood",
    int_4u: "nevents",
  },
  coinc_event_map: { int_8s: "coinc_event:coinc_event_id event_id", char_v: "table_name" },
  coinc_inspiral: {
    int_8s: "coinc_event:coinc_event_id",
    lstring: "ifos",
    real_8: "combined_far false_alarm_rate mass mchirp minimum_duration snr",
    int_4s: "end_time end_time_ns",
  },
  sngl_inspiral: {
    lstring: "ifo search channel",
    int_4s: "end_time end_time_ns impulse_time impulse_time_ns chisq_dof bank_chisq_dof cont_chisq_dof",
    real_8: "end_time_gmst template_duration event_duration sigmasq",
    real_4: `snr coa_phase mass1 mass2 mchirp mtotal eta chi spin1x spin1y spin1z spin2x spin2y spin2z f_final
      amplitude eff_distance chisq bank_chisq cont_chisq rsqveto_duration kappa beta psi0 psi3 ttotal
      tau0 tau2 tau3 tau4 tau5 alpha alpha1 alpha2 alpha3 alpha4 alpha5 alpha6
      Gamma0 Gamma1 Gamma2 Gamma3 Gamma4 Gamma5 Gamma6 Gamma7 Gamma8 Gamma9`,
    int_8s: "process:process_id event_id",
  },
} satisfies Record<string, ColumnsByType>;

type TableName = keyof typeof COLUMNS;

/** A coinc.xml as BAYESTAR and GraceDB take it: integer ids, with the SNR series and PSDs in base64. */
export function encodeCoinc(coinc: Coinc): string {
  const tables = Object.entries(tableRows(coinc)).map(([name, rows]) =>
    tableMarkup(name, COLUMNS[name as TableName], rows),
  );
  const snrSeries = coinc.triggers.flatMap(({ series }, eventId) => {
    if (!series) return [];
    return seriesMarkup({
      kind: "COMPLEX8TimeSeries",
      epoch: series.start,
      firstHz: 0,
      step: 1 / series.sampleRateHz,
      columns: [series.real, series.imag],
      label: { name: "event_id", type: "int_8s", value: eventId },
    });
  });
  const psds = detectorEntries(coinc.noise).map(([detector, curve]) => {
    const { firstHz, stepHz, psd } = onEvenSteps(curve);
    return seriesMarkup({
      kind: "REAL8FrequencySeries",
      epoch: gpsTime(coinc.triggers[0].time.epoch),
      firstHz,
      step: stepHz,
      columns: [psd],
      label: { name: "instrument", type: "lstring", value: detector },
    });
  });
  return documentMarkup([...tables, ...snrSeries, '\t<LIGO_LW Name="psd">', ...psds, "\t</LIGO_LW>"]);
}

function tableRows(coinc: Coinc): Record<TableName, RowValues[]> {
  const { binary, triggers, fFinalHz, falseAlarmRateHz = UNKNOWN_FAR_HZ } = coinc;
  const ids = { process_id: 0, coinc_def_id: 0, time_slide_id: 0, coinc_event_id: 0 };
  const detectors = triggers.map((trigger) => trigger.detector).sort();
  const ifos = detectors.join(",");
  const comment = "Written by chirpscan. BAYESTAR takes the sign of the phases from the name of the program.";
  return {
    process: [{ ...ids, program: "pycbc", version: `chirpscan ${VERSION}`, comment, ifos }],
    coinc_definer: [
      { ...ids, description: "sngl_inspiral<-->sngl_inspiral coincidences", search: "inspiral", search_coinc_type: 0 },
    ],
    time_slide: detectors.map((instrument) => ({ ...ids, instrument, offset: 0 })),
    coinc_event: [{ ...ids, instruments: ifos, nevents: triggers.length }],
    coinc_event_map: triggers.map((_, event_id) => ({ ...ids, event_id, table_name: "sngl_inspiral" })),
    coinc_inspiral: [
      {
        ...ids,
        ...endTime(loudestOf(triggers)),
        ifos,
        combined_far: falseAlarmRateHz,
        mass: totalMass(binary),
        mchirp: chirpMass(binary),
        snr: Math.hypot(...triggers.map((trigger) => trigger.snr)),
      },
    ],
    sngl_inspiral: triggers.map((trigger, event_id) => ({
      ...ids,
      event_id,
      f_final: fFinalHz,
      ...singleRow(trigger, binary),
      ...chiSquaredColumns(coinc.reducedChiSquared?.[trigger.detector]),
    })),
  };
}

function endTime({ time }: DetectorTrigger): RowValues {
  const [end_time, end_time_ns] = secondsAndNanoseconds(time);
  return { end_time, end_time_ns };
}

/** As PyCBC Live fills them: `chisq` is already divided by `chisq_dof`. */
function chiSquaredColumns(reduced: number | undefined): RowValues {
  return reduced === undefined ? {} : { chisq: reduced, chisq_dof: CHI_SQUARED_FREEDOM };
}

function singleRow(trigger: DetectorTrigger, binary: Binary): RowValues {
  return {
    ...binary,
    ...endTime(trigger),
    ifo: trigger.detector,
    search: "chirpscan",
    end_time_gmst: greenwichSiderealRadians(trigger.time),
    snr: trigger.snr,
    coa_phase: trigger.phase,
    mchirp: chirpMass(binary),
    mtotal: totalMass(binary),
    eta: symmetricMassRatio(binary),
    chi: effectiveSpin(binary),
    spin1x: 0,
    spin1y: 0,
    spin2x: 0,
    spin2y: 0,
  };
}
