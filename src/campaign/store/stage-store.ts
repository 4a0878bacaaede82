import { join } from "node:path";
import { readShard, writePassingShard } from "../../durable/shard.ts";
import { stagesFolder } from "./layout.ts";

/** Where one case keeps what its stages found. */
export interface StageStore {
  read<Value>(name: string): Value | undefined;
  write(name: string, value: unknown): void;
}

export function stageShards(folder: string, index: number): StageStore {
  const pathOf = (name: string): string => join(stagesFolder(folder, index), `${name}.arrow`);
  return {
    read: (name) => readShard(pathOf(name)),
    write: (name, value) => writePassingShard(pathOf(name), value),
  };
}

/** For a rerun, which leaves the campaign's folder alone. */
export const NO_STORE: StageStore = { read: () => undefined, write: () => {} };
