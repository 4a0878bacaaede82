// A stand-in for GraceDB's event API, with the routes and fields that the official Python client reads.
// Like the real one, it makes a new event or log entry for every POST, however often it has seen the same. From the
// server's source: a query leaves out Test and MDC events unless it names them, and outside the group Test an event
// needs the right to fill its pipeline.
import { json, md5, NOT_FOUND, startLoopback } from "./loopback.mjs";

const PAGE_SIZE = 2;
const CHOICES = {
  groups: ["CBC", "Burst", "Test"],
  pipelines: ["MBTA", "gstlal", "pycbc"],
  searches: ["AllSky", "MDC"],
  labels: ["SNR_OPTIMIZED", "SKYMAP_READY", "PASTRO_READY", "EMBRIGHT_READY"],
};

function formOf({ headers, body }) {
  return new Response(body, { headers: { "content-type": headers["content-type"] } }).formData();
}

/** What a request asks of the server, without the multipart boundary and the client's name. */
export async function essenceOf(request) {
  const fields = [];
  for (const [name, value] of request.body.length > 0 ? await formOf(request) : []) {
    if (typeof value === "string") fields.push([name, value]);
    else fields.push([name, { file: value.name, type: value.type, md5: md5(Buffer.from(await value.arrayBuffer())) }]);
  }
  const { method, url, headers } = request;
  const query = Object.fromEntries(url.searchParams);
  return { method, path: decodeURIComponent(url.pathname), query, authorization: headers.authorization, fields };
}

function root(origin) {
  const event = `${origin}/api/events/{graceid}`;
  const templates = {
    "event-detail-template": event,
    "event-log-template": `${event}/log/`,
    "event-label-template": `${event}/labels/{label}`,
    "files-template": `${event}/files/{filename}`,
  };
  return json({ links: { events: `${origin}/api/events/`, self: `${origin}/api/` }, templates, ...CHOICES });
}

function page(url, name, rows) {
  const start = Number(url.searchParams.get("start") ?? 0);
  const next = new URL(url);
  next.searchParams.set("start", start + PAGE_SIZE);
  const links = { self: url.href, ...(start + PAGE_SIZE < rows.length && { next: next.href }) };
  return json({ numRows: rows.length, links, [name]: rows.slice(start, start + PAGE_SIZE) });
}

/** The values of the one row of a coinc.xml's coinc_inspiral table, which GraceDB requires. */
function coincInspiral(xml) {
  const table = /<Table Name="coinc_inspiral[^"]*">(.*?)<\/Table>/s.exec(xml)?.[1] ?? "";
  const names = [...table.matchAll(/<Column [^>]*Name="(?:[^":]*:)*([^"]*)"/g)].map((match) => match[1]);
  const cells = (/<Stream[^>]*>(.*?)<\/Stream>/s.exec(table)?.[1] ?? "").replace(/"[^"]*"/g, "").split(",");
  return Object.fromEntries(names.map((name, index) => [name, Number.parseFloat(cells[index])]));
}

async function createEvent(events, request, pipelinesAllowed) {
  const form = await formOf(request);
  const [group, pipeline, search, file] = ["group", "pipeline", "search", "eventFile"].map((name) => form.get(name));
  const contents = Buffer.from(await file.arrayBuffer());
  const { end_time: gpstime, snr, combined_far: far } = coincInspiral(contents.toString());
  if (!CHOICES.groups.includes(group) || !CHOICES.pipelines.includes(pipeline) || !(gpstime > 0)) {
    return json({ error: "Invalid event" }, 400);
  }
  if (group !== "Test" && !pipelinesAllowed.includes(pipeline)) {
    return { status: 403, body: "You don't have permission on this pipeline." };
  }
  const production = search === "MDC" ? "M" : "G";
  const graceid = `${group === "Test" ? "T" : production}${1000 + events.length}`;
  const labels = form.getAll("labels");
  events.push({
    graceid,
    group,
    pipeline,
    search,
    gpstime,
    snr,
    far,
    labels,
    log: [],
    files: { [file.name]: [contents] },
  });
  return json({ graceid }, 201);
}

async function writeLog(event, request) {
  const form = await formOf(request);
  const upload = form.get("upload");
  event.files[upload.name] ??= [];
  const versions = event.files[upload.name].push(Buffer.from(await upload.arrayBuffer()));
  const entry = { comment: form.get("comment"), tag_names: form.getAll("tagname"), filename: upload.name };
  event.log.push({ ...entry, N: event.log.length + 1, file_version: versions - 1 });
  return json(event.log.at(-1), 201);
}

function search(events, url) {
  const terms = /^group: (\w+) (?:search: (\w+) )?gpstime: (\d+) \.\. (\d+)$/.exec(url.searchParams.get("query"));
  if (!terms) return json({ error: "Invalid query" }, 400);
  const [, group, name, from, to] = terms;
  const found = events
    .filter((event) => event.group === group && event.gpstime >= from && event.gpstime <= to)
    .filter((event) => (name ? event.search === name : event.search !== "MDC"));
  return page(
    url,
    "events",
    found.map(({ graceid, gpstime }) => ({ graceid, gpstime })),
  );
}

function fileLinks({ graceid, files }, origin) {
  const names = Object.entries(files).flatMap(([name, all]) => [
    name,
    ...all.map((_, version) => `${name},${version}`),
  ]);
  return json(Object.fromEntries(names.map((name) => [name, `${origin}/api/events/${graceid}/files/${name}`])));
}

/** Only `token` is let in, and it may fill only `pipelinesAllowed`. */
export async function startGraceDb(token, { pipelinesAllowed = ["pycbc"], port } = {}) {
  const events = [];
  const server = await startLoopback(
    (request) => {
      const { method, url, headers } = request;
      if (headers.authorization !== `Bearer ${token}`)
        return json({ detail: `Refused: ${headers.authorization}` }, 401);
      if (url.pathname === "/api/") return root(url.origin);
      if (url.pathname === "/api/events/") {
        return method === "POST" ? createEvent(events, request, pipelinesAllowed) : search(events, url);
      }
      const route = /^\/api\/events\/(\w+)(?:\/(\w+)\/(.*))?$/.exec(decodeURIComponent(url.pathname));
      const [, graceid, part, name] = route ?? [];
      const event = events.find((other) => other.graceid === graceid);
      if (!event) return NOT_FOUND;
      if (!part) return json({ graceid, gpstime: event.gpstime, group: event.group, pipeline: event.pipeline });
      if (part === "files" && name === "") return fileLinks(event, url.origin);
      if (part === "log") return method === "POST" ? writeLog(event, request) : page(url, "log", event.log);
      if (part === "labels" && method === "PUT" && CHOICES.labels.includes(name)) {
        if (event.labels.includes(name)) return json({}, 200);
        event.labels.push(name);
        return json({}, 201);
      }
      const [filename, version = -1] = name.split(",");
      const body = part === "files" && event.files[filename]?.at(Number(version));
      return body ? { body } : NOT_FOUND;
    },
    { port },
  );
  return { ...server, apiUrl: `${server.url}/api/`, events };
}
