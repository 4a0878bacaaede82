import { DefaultLogger, makeTelemetryFilterString, Runtime } from "@temporalio/worker";

let runtime: Runtime | undefined;

/** The SDK's one runtime per process. It leaves signals to us, and is quiet unless CHIRPSCAN_TEMPORAL_LOG is set. */
export function temporalRuntime(): Runtime {
  const level = process.env.CHIRPSCAN_TEMPORAL_LOG ? "INFO" : "ERROR";
  runtime ??= Runtime.install({
    logger: new DefaultLogger(level),
    shutdownSignals: [],
    telemetryOptions: { logging: { filter: makeTelemetryFilterString({ core: level, other: "ERROR" }), forward: {} } },
  });
  return runtime;
}
