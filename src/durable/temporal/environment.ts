// Temporal's standard environment variables, and the one that names our task queue.
import { readFileSync } from "node:fs";
import type { TLSConfig } from "@temporalio/worker";
import { InputError, messageOf } from "../../errors.ts";

export interface ServerSettings {
  address: string;
  namespace: string;
  apiKey?: string;
  tls?: TLSConfig | boolean;
}

/** The contents of NAME_DATA, or of the file that NAME_PATH names. */
function pemVariable(name: string, environment: NodeJS.ProcessEnv): Buffer | undefined {
  const data = environment[`${name}_DATA`];
  const path = environment[`${name}_PATH`];
  if (data && path) throw new InputError(`Both ${name}_DATA and ${name}_PATH are set. Unset one of them.`);
  if (data) return Buffer.from(data);
  try {
    return path ? readFileSync(path) : undefined;
  } catch (error) {
    throw new InputError(`${name}_PATH cannot be read (${messageOf(error)}). Give the path of a PEM file.`);
  }
}

function tlsSettings(environment: NodeJS.ProcessEnv): TLSConfig | boolean {
  const asked = environment.TEMPORAL_TLS?.toLowerCase();
  if (asked === "false" || asked === "0") return false;
  if (asked && asked !== "true" && asked !== "1") throw new InputError(`TEMPORAL_TLS is ${asked}. Give true or false.`);
  const crt = pemVariable("TEMPORAL_TLS_CLIENT_CERT", environment);
  const key = pemVariable("TEMPORAL_TLS_CLIENT_KEY", environment);
  if (Boolean(crt) !== Boolean(key)) {
    throw new InputError("TEMPORAL_TLS_CLIENT_CERT_PATH and TEMPORAL_TLS_CLIENT_KEY_PATH go together. Set both.");
  }
  const config: TLSConfig = {
    clientCertPair: crt && key ? { crt, key } : undefined,
    serverRootCACertificate: pemVariable("TEMPORAL_TLS_SERVER_CA_CERT", environment),
    serverNameOverride: environment.TEMPORAL_TLS_SERVER_NAME || undefined,
  };
  if (Object.values(config).some(Boolean)) return config;
  // An API key never travels in the clear unless TEMPORAL_TLS says so.
  return Boolean(asked || environment.TEMPORAL_API_KEY);
}

/** Undefined where TEMPORAL_ADDRESS is not set. */
export function remoteServerSettings(environment: NodeJS.ProcessEnv = process.env): ServerSettings | undefined {
  const address = environment.TEMPORAL_ADDRESS;
  if (!address) return undefined;
  return {
    address,
    namespace: environment.TEMPORAL_NAMESPACE || "default",
    apiKey: environment.TEMPORAL_API_KEY || undefined,
    tls: tlsSettings(environment),
  };
}

/** Groups that share a server but no folders each need a queue of their own. */
export function firstReleaseTaskQueue(): string {
  return process.env.CHIRPSCAN_TASK_QUEUE || "chirpscan";
}

/** Workers of the first release take any campaign on their queue, whoever started it. So later ones use another. */
export function campaignTaskQueue(): string {
  return `${firstReleaseTaskQueue()}-campaigns`;
}
