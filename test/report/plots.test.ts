import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sum, tabulate } from "../../src/numerics/arrays.ts";
import { scaleOnto, ticksOf } from "../../src/report/plots/axis.ts";
import { contours } from "../../src/report/plots/contour.ts";

const edgesOf = (outline) => outline.map((point, index) => [point, outline[(index + 1) % outline.length]]);
const areaOf = (outline) => sum(edgesOf(outline).map(([[x1, y1], [x2, y2]]) => (x1 * y2 - x2 * y1) / 2));

/** By the even-odd rule, as the page fills them. */
function encloses(outlines, x, y) {
  const crossed = outlines
    .flatMap(edgesOf)
    .filter(([[x1, y1], [x2, y2]]) => y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1));
  return crossed.length % 2 === 1;
}

describe("contours", () => {
  test("enclose the centres of exactly the cells that reach the level", () => {
    const [columns, rows] = [7, 5];
    const cells = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: columns * rows, maxLength: columns * rows });
    const check = (values) => {
      const outlines = contours({ values: Float64Array.from(values), columns, rows, x: [0, 7], y: [0, 5] }, 1.5);
      const inside = values.map((_, cell) =>
        encloses(outlines, (cell % columns) + 0.5, Math.floor(cell / columns) + 0.5),
      );
      expect(inside).toEqual(values.map((value) => value >= 1.5));
    };
    fc.assert(fc.property(cells, check), { seed: 1, numRuns: 200 });
  });

  test("give a ring its area, less its hole", () => {
    const centreOf = (index) => -2 + (index + 0.5) / 16;
    const values = tabulate(64 * 64, (cell) => -Math.abs(Math.hypot(centreOf(cell % 64), centreOf(cell >> 6)) - 1));
    const outlines = contours({ values, columns: 64, rows: 64, x: [-2, 2], y: [-2, 2] }, -0.3);
    expect(outlines).toHaveLength(2);
    expect(Math.abs(sum(outlines.map(areaOf))) / (Math.PI * (1.3 ** 2 - 0.7 ** 2))).toBeCloseTo(1, 2);
  });
});

describe("an axis", () => {
  test.each([
    [{ domain: [0, 1] }, ["0", "0.2", "0.4", "0.6", "0.8", "1"]],
    [{ domain: [12, -12], ticks: 4 }, ["−10", "−5", "0", "5", "10"]],
    [{ domain: [1.21868, 1.21893], ticks: 3 }, ["1.2187", "1.2188", "1.2189"]],
    [{ domain: [0.8, 60], log: true }, ["1", "2", "5", "10", "20", "50"]],
  ])("%j has round ticks", (axis, labels) => {
    expect(ticksOf(axis).map(({ label }) => label)).toEqual(labels);
  });

  test("places values evenly, or their logarithms", () => {
    expect(scaleOnto({ domain: [2, -2] }, 100, 300)(1)).toBeCloseTo(150, 10);
    expect(scaleOnto({ domain: [1, 100], log: true }, 300, 100)(10)).toBeCloseTo(200, 10);
  });
});
