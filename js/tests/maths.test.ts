import { Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { evaluate, polarTable, slot } from "../src/maths/harmonics";
import { complex, roundBelow, seconds } from "../src/maths/numbers";
import { cameraMatrix, turnMatrix, turnRank } from "../src/maths/rotation";
import { factorsOf, turnedSector } from "../src/maths/terms";

const near = (values: ArrayLike<number>) => Array.from(values, (value) => expect.closeTo(value, 7));
const wavy = (count: number) =>
  Array.from({ length: count }, (_, index) => Math.sin(3 * index + 1));

describe("harmonics", () => {
  it("has the Condon-Shortley closed forms", () => {
    const [theta, phi] = [0.7, 1.9];
    const [sin, cos] = [Math.sin(theta), Math.cos(theta)];
    const forms = [
      [1, 1, -Math.sqrt(3 / 8 / Math.PI) * sin],
      [1, -1, Math.sqrt(3 / 8 / Math.PI) * sin],
      [2, 0, Math.sqrt(5 / 16 / Math.PI) * (3 * cos ** 2 - 1)],
      [3, -2, Math.sqrt(105 / 32 / Math.PI) * sin ** 2 * cos],
      [3, 3, -Math.sqrt(35 / 64 / Math.PI) * sin ** 3],
    ];
    for (const [j, m, size] of forms) {
      const unit = new Float64Array(4 * j + 2);
      unit[2 * (j + m)] = 1;
      const expected = [size * Math.cos(m * phi), size * Math.sin(m * phi)];
      expect(evaluate([j], unit, theta, [phi])[0]).toEqual(near(expected));
    }
  });

  it("obeys the addition theorem at the highest rank", () => {
    const table = polarTable(78, 1.1);
    let sum = 0;
    for (let m = 0; m <= 78; m++) sum += (m ? 2 : 1) * table[4 * slot(78, m)] ** 2;
    expect(sum).toBeCloseTo(157 / (4 * Math.PI), 9);
  });

  it("tabulates the true derivative", () => {
    const [below, at, above] = [-1e-6, 0, 1e-6].map((step) => polarTable(6, 0.4 + step));
    for (let index = 0; index < at.length; index += 4) {
      expect(at[index + 1]).toBeCloseTo((above[index] - below[index]) / 2e-6, 6);
    }
  });
});

describe("rotations", () => {
  it("turns about x first, by the right-hand rule", () => {
    const turned = new Vector3(0, 0, 1).applyMatrix3(turnMatrix([90, 0, 90]));
    expect(turned.toArray()).toEqual(near([1, 0, 0]));
  });

  it("has a camera that does not mirror", () => {
    expect(cameraMatrix(30, 20).determinant()).toBeCloseTo(1, 12);
  });

  it.each([1, 2, 9])("turns the coefficients of rank %i as the mesh turns", (j) => {
    const [angles, c, point] = [[40, -75, 200] as const, wavy(4 * j + 2), new Vector3(0.6, 0, 0.8)];
    const at = (values: ArrayLike<number>, p: Vector3) =>
      evaluate([j], values, Math.acos(p.z), [Math.atan2(p.y, p.x)])[0];
    const moved = point.clone().applyMatrix3(turnMatrix(angles));
    expect(at(turnRank(j, c, angles), moved)).toEqual(near(at(c, point)));
  });

  it("turns product operators", () => {
    const xz = new Float32Array(18);
    xz[4] = 1;
    const sector = { spins: [1, 3], ranks: [1, 1], unit: 1, weight: 1 };
    const turned = turnedSector(sector, xz, [90, 0, 0]);
    const index = turned.findIndex((value) => Math.abs(value) > 1e-9);
    expect(
      factorsOf(sector, index / 2, false)
        .flat()
        .join(""),
    ).toBe("I1xI3y");
    expect(turned[index]).toBeCloseTo(-1);
  });
});

it("prints numbers", () => {
  expect([complex(0, -0.5), complex(1e-30, 0), complex(1, -2)]).toEqual([
    "−0.5i",
    "1e−30",
    "(1 − 2i)",
  ]);
  expect([25e-6, 0.05, 0, 1200].map(seconds)).toEqual(["25 µs", "50 ms", "0 s", "1200 s"]);
  expect([0.99, 3, 700].map(roundBelow)).toEqual([0.5, 2, 500]);
});
