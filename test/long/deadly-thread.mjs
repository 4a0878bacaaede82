// The real work of a campaign's thread, but for one case, which ends the whole process as running out of memory does.
import { runStep as runRealStep } from "../../dist/src/campaign/running/thread.js";

export * from "../../dist/src/campaign/running/thread.js";

export async function runStep(theCase, step) {
  const isDeadly = theCase.index === Number(process.env.DEADLY_CASE) && step.stage === "iteration_2";
  if (isDeadly) process.kill(process.pid, "SIGKILL");
  await runRealStep(theCase, step);
}
