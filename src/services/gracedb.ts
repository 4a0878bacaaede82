import { createHash } from "node:crypto";
import { extname } from "node:path";
import { z } from "zod";
import { InputError } from "../errors.ts";
import { isNotFound, RefusalError } from "./failures.ts";
import { GraceDbSession, lacksRight, pageLinks as links } from "./gracedb-session.ts";
import type { RequestOptions } from "./options.ts";

const MEDIA_TYPES: Record<string, string> = { ".xml": "text/xml", ".json": "application/json" };

/** Where events go and how they are filed. It holds no secret, so it may be stored. */
export interface GraceDbTarget {
  url: string;
  group: string;
  pipeline: string;
  search: string;
}

export interface NamedFile {
  name: string;
  contents: Buffer<ArrayBuffer>;
}

export interface LogEntry {
  comment: string;
  tags: string[];
  file: NamedFile;
}

const names = z.array(z.string());
const rootSchema = z.object({
  links: z.object({ events: z.url() }),
  templates: z.object({
    "event-detail-template": z.string(),
    "event-log-template": z.string(),
    "event-label-template": z.string(),
    "files-template": z.string(),
  }),
  groups: names,
  pipelines: names,
  searches: names,
  labels: names,
});
type Root = z.infer<typeof rootSchema>;

const eventSchema = z.object({ graceid: z.string().regex(/^\w+$/) });
const detailSchema = eventSchema.extend({ gpstime: z.coerce.number(), pipeline: z.string() });
const logSchema = z.object({ comment: z.string(), filename: z.string().nullish() });

/** The first half of the file's SHA-256 as a UUID, which the official client sends with each event. */
function contentId({ contents }: NamedFile): string {
  const hex = createHash("sha256").update(contents).digest("hex");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*$/, "$1-$2-$3-$4-$5");
}

function form(fields: Record<string, string | string[]>, fileField: string, file: NamedFile): FormData {
  const body = new FormData();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values].flat()) body.append(name, value);
  }
  const type = MEDIA_TYPES[extname(file.name)] ?? "application/octet-stream";
  body.append(fileField, new Blob([file.contents], { type }), file.name);
  return body;
}

function ifFound<Value>(answer: Promise<Value>): Promise<Value | undefined> {
  return answer.catch((error) => (isNotFound(error) ? undefined : Promise.reject(error)));
}

/** Each method makes one attempt: only the caller can know whether repeating an upload is safe. */
export class GraceDb {
  readonly target: GraceDbTarget;
  readonly #session: GraceDbSession;
  #root: Root | undefined;

  constructor(target: GraceDbTarget, options: RequestOptions = {}) {
    this.target = target;
    this.#session = new GraceDbSession(target.url, options);
  }

  /** Reads the API's root, and refuses a group, pipeline or search that the server does not have. */
  async connect(): Promise<Root> {
    if (this.#root) return this.#root;
    const root = await this.#session.json({ url: this.#session.base }, rootSchema);
    const choices = { group: root.groups, pipeline: root.pipelines, search: root.searches };
    for (const kind of ["group", "pipeline", "search"] as const) {
      if (choices[kind].includes(this.target[kind])) continue;
      const offer = `Choose from ${choices[kind].join(", ")}.`;
      throw new InputError(
        `--gracedb-${kind}: ${this.#session.base.host} has no ${kind} "${this.target[kind]}". ${offer}`,
      );
    }
    this.#root = root;
    return root;
  }

  /** Returns the new event's id. Labels that the server does not have are left out, here and in `addLabel`. */
  async createEvent(file: NamedFile, labels: string[]): Promise<string> {
    const root = await this.connect();
    const { group, pipeline, search } = this.target;
    const known = labels.filter((label) => root.labels.includes(label));
    const fields = { group, pipeline, offline: "False", content_id: contentId(file), search, labels: known };
    const body = form(fields, "eventFile", file);
    try {
      return (await this.#session.json({ url: new URL(root.links.events), method: "POST", body }, eventSchema)).graceid;
    } catch (error) {
      if (!lacksRight(error)) throw error;
      throw new RefusalError(
        `${error.message} Outside the group Test you need the right to fill the pipeline ${pipeline}: ` +
          "ask GraceDB's operators for it, or change --gracedb-pipeline.",
        error.status,
      );
    }
  }

  /** The id of the event near this time that was made from exactly this file, if there is one. */
  async findEvent(file: NamedFile, gpsSeconds: number): Promise<string | undefined> {
    const url = new URL((await this.connect()).links.events);
    const span = `${Math.floor(gpsSeconds) - 1} .. ${Math.ceil(gpsSeconds) + 1}`;
    // A query leaves out the group Test and the search MDC unless it names them.
    const { group, search } = this.target;
    url.searchParams.set("query", `group: ${group} ${search === "MDC" ? "search: MDC " : ""}gpstime: ${span}`);
    for await (const { events } of this.#session.pages(url, z.object({ events: z.array(eventSchema), links }))) {
      for (const { graceid } of events) {
        // Version 0 is the file as first uploaded, whatever was written under its name since.
        if ((await this.readFile(graceid, `${file.name},0`))?.equals(file.contents)) return graceid;
      }
    }
    return undefined;
  }

  async writeLog(graceid: string, { comment, tags, file }: LogEntry): Promise<void> {
    const url = await this.#route("event-log-template", { graceid });
    await this.#session.json(
      { url, method: "POST", body: form({ comment, tagname: tags }, "upload", file) },
      z.object({}),
    );
  }

  async hasLog(graceid: string, { comment, file }: LogEntry): Promise<boolean> {
    const url = await this.#route("event-log-template", { graceid });
    for await (const { log } of this.#session.pages(url, z.object({ log: z.array(logSchema), links }))) {
      if (log.some((entry) => entry.comment === comment && entry.filename === file.name)) return true;
    }
    return false;
  }

  /** Safe to repeat. */
  async addLabel(graceid: string, label: string): Promise<void> {
    if (!(await this.connect()).labels.includes(label)) return;
    await this.#session.bytes({ url: await this.#route("event-label-template", { graceid, label }), method: "PUT" });
  }

  /** Undefined if the server has no such event. */
  async readEvent(graceid: string): Promise<z.infer<typeof detailSchema> | undefined> {
    return ifFound(this.#session.json({ url: await this.#route("event-detail-template", { graceid }) }, detailSchema));
  }

  /** Each name alone, for the newest version, and as NAME,VERSION. */
  async fileNames(graceid: string): Promise<string[]> {
    const url = await this.#route("files-template", { graceid, filename: "" });
    return Object.keys(await this.#session.json({ url }, z.record(z.string(), z.unknown())));
  }

  async readFile(graceid: string, filename: string): Promise<Buffer | undefined> {
    return ifFound(this.#session.bytes({ url: await this.#route("files-template", { graceid, filename }) }));
  }

  async #route(template: keyof Root["templates"], values: Record<string, string>): Promise<URL> {
    const { templates } = await this.connect();
    return new URL(
      templates[template].replace(/\{(\w+)\}/g, (_, name: string) =>
        encodeURIComponent(values[name]).replaceAll("%2C", ","),
      ),
    );
  }
}
