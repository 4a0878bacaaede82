// A stand-in for GWOSC's API, version 2, with the routes and fields that the official Python client reads.
import { fileAnswer, json, NOT_FOUND, startLoopback } from "./loopback.mjs";

const BULK_SECONDS = 4096;

function page(url, rows, largest) {
  const size = Math.min(largest, Number(url.searchParams.get("pagesize") ?? 20));
  const number = Number(url.searchParams.get("page") ?? 1);
  const pages = Math.max(1, Math.ceil(rows.length / size));
  const link = (to) => {
    const other = new URL(url);
    other.searchParams.set("page", to);
    return to >= 1 && to <= pages ? other.href : null;
  };
  return json({
    next: link(number + 1),
    previous: link(number - 1),
    results_count: rows.length,
    results_per_page: size,
    num_pages: pages,
    page_number: number,
    results: rows.slice((number - 1) * size, number * size),
  });
}

/** A filter that is absent lets everything through. */
const allows = (url, name, test) => !url.searchParams.has(name) || test(url.searchParams.get(name));

function findVersion(events, id) {
  const [, name, version, catalog] = /^(.*?)(?:-v(\d+)|@(.*))?$/.exec(id);
  return events
    .filter((event) => event.name === name && (!catalog || event.catalog === catalog))
    .filter((event) => !version || event.version === Number(version))
    .sort((a, b) => b.version - a.version)[0];
}

function describe({ name, version, gps, catalog, detectors }, origin) {
  const shortName = `${name}-v${version}`;
  const detail_url = `${origin}/api/v2/event-versions/${shortName}`;
  return { name, shortName, gps, version, catalog, detectors, detail_url };
}

function listEvents(events, url) {
  return events
    .filter((event) => allows(url, "name-contains", (part) => event.name.includes(part)))
    .filter((event) => allows(url, "release", (names) => names.split(",").includes(event.catalog)))
    .filter((event) => allows(url, "min-gps-time", (time) => event.gps >= Number(time)))
    .filter((event) => allows(url, "max-gps-time", (time) => event.gps <= Number(time)))
    .filter((event) => allows(url, "lastver", () => event === findVersion(events, event.name)))
    .map((event) => {
      const madeUp = Object.entries(event.medians ?? {}).map(([name, best]) => ({ name, best }));
      const { default_parameters = madeUp, ...row } = event.recorded ?? describe(event, url.origin);
      return url.searchParams.has("include-default-parameters") ? { ...row, default_parameters } : row;
    });
}

function fileName({ detector, start, duration = BULK_SECONDS }) {
  return `${detector[0]}-${detector}_GWOSC_4KHZ_R1-${start}-${duration}.hdf5`;
}

const eventFilePath = (event, file) =>
  `/eventapi/json/${event.catalog}/${event.name}/v${event.version}/${fileName(file)}`;
const bulkFilePath = (file) => `/archive/data/${file.run}_4KHZ_R1/${fileName(file)}`;

function wantedFiles(files, url) {
  return files
    .filter((file) => allows(url, "detector", (name) => file.detector === name))
    .filter(() => allows(url, "sample-rate", (kHz) => kHz === "4"))
    .filter(() => allows(url, "file-format", (format) => format === "hdf"));
}

function listEventFiles(event, url) {
  return wantedFiles(event.files ?? [], url)
    .filter((file) => allows(url, "duration", (seconds) => file.duration === Number(seconds)))
    .map((file) => ({
      gps_start: file.start,
      detector: file.detector,
      sample_rate_kHz: 4,
      duration: file.duration,
      file_format: "HDF",
      download_url: url.origin + eventFilePath(event, file),
    }));
}

function listBulkFiles(bulk, run, url) {
  return wantedFiles(bulk, url)
    .filter((file) => !run || file.run === run)
    .filter((file) => allows(url, "start", (time) => file.start + BULK_SECONDS > Number(time)))
    .filter((file) => allows(url, "stop", (time) => file.start <= Number(time)))
    .map((file) => ({
      gps_start: file.start,
      detector: file.detector,
      sample_rate_kHz: 4,
      hdf5_url: url.origin + bulkFilePath(file),
    }));
}

function listRuns(bulk) {
  return [...new Set(bulk.map((file) => file.run))].map((name) => {
    const files = bulk.filter((file) => file.run === name);
    const starts = files.map((file) => file.start);
    const detectors = [...new Set(files.map((file) => file.detector))];
    return { name, detectors, gps_start: Math.min(...starts), gps_end: Math.max(...starts) + BULK_SECONDS };
  });
}

/**
 * events: { name, version, catalog, run, gps, detectors, medians, files: { detector, start, duration, bytes() }[] }[]
 * An event with `recorded`, a row of a real answer, is listed as that row.
 * bulk: { run, detector, start, bytes() }[]. Pages are short, so that every client has to turn them.
 */
export function startGwosc({ events, bulk = [], largestPage = 2, tls }) {
  return startLoopback(
    async (request) => {
      const { url } = request;
      const path = decodeURIComponent(url.pathname);
      const list = (rows) => page(url, rows, largestPage);
      const served = [
        ...events.flatMap((event) => (event.files ?? []).map((file) => [eventFilePath(event, file), file])),
        ...bulk.map((file) => [bulkFilePath(file), file]),
      ].find(([place]) => place === path);
      if (served) return fileAnswer(request, await served[1].bytes());
      if (path === "/api/v2/event-versions") return list(listEvents(events, url));
      if (path === "/api/v2/runs") return list(listRuns(bulk));
      if (path === "/api/v2/catalogs")
        return list([...new Set(events.map((e) => e.catalog))].map((name) => ({ name })));
      const bulkRoute = /^\/api\/v2(?:\/runs\/(\w+))?\/strain-files$/.exec(path);
      if (bulkRoute) return list(listBulkFiles(bulk, bulkRoute[1], url));
      const [, id, files] = /^\/api\/v2\/event-versions\/([^/]+)(\/strain-files)?$/.exec(path) ?? [];
      const event = id && findVersion(events, id);
      if (!event) return NOT_FOUND;
      return files ? list(listEventFiles(event, url)) : json({ ...describe(event, url.origin), run: event.run });
    },
    { tls },
  );
}
