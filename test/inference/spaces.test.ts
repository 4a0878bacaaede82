import { describe, expect, it } from "vitest";
import { Proposal } from "../../src/inference/sampler/proposal.ts";
import { Shear } from "../../src/inference/sampler/shear.ts";
import { posteriorSamples } from "../../src/inference/samples.ts";
import { spaceOf } from "../../src/inference/spaces/choice.ts";
import { sum, tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { componentMasses } from "../../src/waveforms/binary.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";

const HEAVY = { chirp_mass: [8, 30], mass_ratio: [0.2, 1], spin_max: 0.8, distance_max: 1 };
/** Either body may lie on either side of the heaviest neutron star. */
const STRADDLING = {
  chirp_mass: [1.5, 3.2],
  mass_ratio: [0.3, 1],
  spin_max: 0.8,
  distance_max: 1,
  neutron_star_spin_max: 0.4,
};

describe.each([
  { waveform: "IMRPhenomD", prior: HEAVY },
  { waveform: "IMRPhenomD", prior: STRADDLING },
  { waveform: "IMRPhenomXAS_NRTidalv3", prior: STRADDLING },
])("the space of $waveform from a chirp mass of $prior.chirp_mass.0", ({ waveform, prior }) => {
  const space = spaceOf({ model: waveformModel(waveform), prior, nearChirpMass: 1.2 * prior.chirp_mass[0] });
  const random = new Random("spaces");
  const points = Array.from({ length: 900 }, () => {
    const masses = componentMasses(random.between(...prior.chirp_mass), random.between(...prior.mass_ratio));
    const spin = random.between(-0.4, 0.4);
    return space.pointOf(space.drawAround({ ...masses, spin1z: spin, spin2z: spin }, random), random);
  });
  const sample = { points, weights: points.map(() => 1 / points.length) };
  const inside = points.filter((point) => space.sourceAt(point));

  it("has a prior that integrates to 1, under a proposal's own draws and density", () => {
    const proposal = new Proposal(sample, space.shape, 1);
    const weights = tabulate(100_000, () => {
      const point = proposal.draw(random);
      const source = space.sourceAt(point);
      return source ? Math.exp(space.logPriorDensity(point, source)) / proposal.density(point) : 0;
    });
    expect(Math.abs(sum(weights) / weights.length - 1)).toBeLessThan(0.025);
  });

  it("has a shear that can be undone", () => {
    const shear = new Shear(sample, space.shape);
    for (const point of points) {
      expect(shear.curved(shear.straightened(point))).toEqual(point.map((value) => expect.closeTo(value, 9)));
    }
  });

  it("gives each source back from its point, and has every one of its numbers among the columns", () => {
    const numbersOf = ({ binary, tides, inPlaneSpins: { referenceHz, ...spins } }) =>
      Object.values({ ...binary, ...tides, ...spins });
    expect(inside.length).toBeGreaterThan(400);
    for (const point of inside) {
      const source = space.sourceAt(point);
      expect(point).toHaveLength(space.dimension);
      expect(numbersOf(space.sourceAt(space.pointOf(source, random)))).toEqual(
        numbersOf(source).map((value) => expect.closeTo(value, 6)),
      );
      const shared = Object.values(posteriorSamples([source.binary], Float64Array.of(1))).map(([value]) => value);
      const columns = [0, ...shared, ...Object.values(space.columns).map((pick) => pick(source))];
      expect(columns).toEqual(expect.arrayContaining(numbersOf(source)));
    }
  });
});
