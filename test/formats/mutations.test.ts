import { expect, test } from "vitest";
import { OUR_PARSERS, tryMutation } from "./mutations.mjs";
import { freshPath } from "./support.ts";

// test/long/format-mutations.mjs runs 100,000 of each.
test.each(Object.keys(OUR_PARSERS))("400 mutations of %s each give a result or a clear refusal", async (parser) => {
  const path = freshPath();
  const outcomes = new Set();
  for (let index = 0; index < 400; index++) outcomes.add(await tryMutation(parser, index, path));
  expect(outcomes).toEqual(new Set(["read", "refused"]));
});

test("a Parquet page that asks for an enormous array is refused", async () => {
  expect(await tryMutation("zstd", 812, freshPath())).toBe("refused");
});
