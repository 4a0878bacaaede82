import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeShard, encodeShard, readShard, writePassingShard } from "../../src/durable/shard.ts";
import { scratchFolder } from "../support/command.ts";

const { value: plainValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: "small" },
    fc.double(),
    fc.string({ unit: "grapheme" }),
    fc.boolean(),
    fc.constant(null),
    fc.float64Array(),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.stringMatching(/^[a-c/%. é]{0,4}$/), tie("value"), { maxKeys: 4, noNullPrototype: true }),
  ),
}));

const SAMPLE = { name: "sha1:abc", weights: Float64Array.of(0.25, Number.NaN, -0), best: { mass1: 30 } };

test("any plain value comes back exactly, NaN, infinities and −0 included", () => {
  const roundTrip = fc.property(plainValue, (value) => {
    expect(decodeShard(encodeShard(value), "shard")).toStrictEqual(value);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 300 });
});

test("a shard is an ordinary Arrow table with one row per value", () => {
  const rows = tableFromIPC(encodeShard(SAMPLE)).toArray();
  expect(rows.map((row) => row.path)).toEqual(["", "/name", "/weights", "/best", "/best/mass1"]);
  expect([...rows[4].numbers]).toEqual([30]);
});

test("a shard cut at any length counts as absent", () => {
  const file = encodeShard(SAMPLE);
  for (let length = 0; length < file.length; length++) {
    expect(decodeShard(file.subarray(0, length), "shard")).toBeUndefined();
  }
});

test("so does one with a changed bit anywhere", () => {
  const file = encodeShard(SAMPLE);
  for (let place = 0; place < file.length; place++) {
    const damaged = Buffer.from(file);
    damaged[place] ^= 0x04;
    expect(decodeShard(damaged, "shard")).toBeUndefined();
  }
});

test("what is no plain data is refused, not stored as something else", () => {
  expect(() => encodeShard({ indices: Int32Array.of(1) })).toThrow(/\/indices is neither/);
});

test("a file that is not there reads as undefined, and one that was written as its value", () => {
  const path = join(scratchFolder(), "case", "stage.arrow");
  expect(readShard(path)).toBeUndefined();
  writePassingShard(path, SAMPLE);
  expect(readShard(path)).toStrictEqual(SAMPLE);
});
