// What each thread of a ThreadPool runs: it loads the pool's module, and calls that module's functions by name.
import { workerData } from "piscina";
import { InputError } from "../errors.ts";

export interface Call {
  name: string;
  args: unknown[];
}

/** An error's class does not cross threads, so an InputError travels as its message. */
export type Answer = { result: unknown } | { refusal: string };

const tasks: Record<string, (...args: unknown[]) => Promise<unknown>> = await import(workerData);

export default async function answer({ name, args }: Call): Promise<Answer> {
  try {
    return { result: await tasks[name](...args) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
