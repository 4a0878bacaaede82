import fc from "fast-check";
import { expect, test } from "vitest";
import { FINEST_ORDER, nestedIndices, orderOf, pixelCount, pixelDirection, uniqOf } from "../../src/sky/healpix.ts";
import reference from "../reference/sky/statistics.json";

const nestedIndex = (order, ra, dec) => nestedIndices(order, { ra: [ra], dec: [dec] })[0];

const orders = fc.integer({ min: 0, max: FINEST_ORDER });
const pixels = orders.chain((order) =>
  fc.tuple(fc.constant(order), fc.bigInt(0n, BigInt(pixelCount(order) - 1)).map(Number)),
);

test("nested indices equal Astropy's exactly, and so do pixel centres to rounding", () => {
  for (const { order, ra, dec, index, centre } of reference.pixels) {
    expect(nestedIndex(order, ra, dec)).toBe(index);
    const direction = pixelDirection(uniqOf(order, index));
    expect(direction.ra).toBeCloseTo(centre[0], 12);
    expect(direction.dec).toBeCloseTo(centre[1], 12);
  }
});

test("a uniq gives back its order, and its centre lies in the pixel", () => {
  const property = fc.property(pixels, ([order, index]) => {
    expect(orderOf(uniqOf(order, index))).toBe(order);
    const { ra, dec } = pixelDirection(uniqOf(order, index));
    expect(nestedIndex(order, ra, dec)).toBe(index);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a direction's pixel is a child of its pixel one order up, at the poles and for any right ascension", () => {
  const ra = fc.double({ min: -20, max: 20, noNaN: true });
  const dec = fc.double({ min: -Math.PI / 2, max: Math.PI / 2, noNaN: true });
  const property = fc.property(fc.integer({ min: 1, max: FINEST_ORDER }), ra, dec, (order, ra, dec) => {
    const index = nestedIndex(order, ra, dec);
    expect(index >= 0 && index < pixelCount(order)).toBe(true);
    expect(Math.floor(index / 4)).toBe(nestedIndex(order - 1, ra, dec));
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});
