const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Runs `work` with a promise that resolves at Ctrl-C or a polite kill, so that it can stop cleanly.
 * Another signal, more than a second later, ends the process at once.
 */
export async function withStopSignals<Result>(work: (stopped: Promise<void>) => Promise<Result>): Promise<Result> {
  let firstAt: number | undefined;
  let onSignal = (): void => {};
  const stopped = new Promise<void>((resolve) => {
    onSignal = () => {
      // npm passes on the Ctrl-C that we have just had from the terminal.
      if (firstAt !== undefined && Date.now() - firstAt > 1000) process.exit(1);
      firstAt ??= Date.now();
      resolve();
    };
  });
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    return await work(stopped);
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
