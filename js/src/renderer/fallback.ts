/** Without WebGL: flat-shaded patches, painted from back to front. */
import { Vector3 } from "three";
import { evaluate } from "../maths/harmonics";
import { beadColour, phaseColour } from "./colours";
import { type Droplet, type Job, latitude, ringsFor } from "./job";

const BUDGET = 60_000;

function patches(job: Job, droplet: Droplet, rings: number) {
  const azimuths = Array.from({ length: 2 * rings + 1 }, (_, index) => (index * Math.PI) / rings);
  const camera = job.cameras[Number(droplet.turns)];
  const grid = Array.from({ length: rings + 1 }, (_, ring) => {
    const theta = latitude(ring, rings);
    return evaluate(droplet.ranks, droplet.coefficients, theta, azimuths).map((f, index) => {
      const [phi, sin] = [azimuths[index], Math.sin(theta)];
      const point = new Vector3(sin * Math.cos(phi), sin * Math.sin(phi), Math.cos(theta));
      return {
        f,
        point: point
          .applyMatrix3(camera)
          .multiplyScalar((droplet.ramp < 0 ? Math.hypot(...f) : 1) * droplet.scale),
      };
    });
  });
  const { direction, ambient, diffuse } = job.lighting;
  const light = new Vector3(...direction);
  const found = [];
  for (let ring = 0; ring < rings; ring++) {
    for (let sector = 0; sector < 2 * rings; sector++) {
      const [upper, lower] = [grid[ring], grid[ring + 1]];
      const corners = [upper[sector], lower[sector], lower[sector + 1], upper[sector + 1]];
      const points = corners.map((corner) => corner.point);
      const normal = points[2].clone().sub(points[0]).cross(points[3].clone().sub(points[1]));
      if (normal.z <= 0) continue;
      const [re, im] = [0, 1].map((part) => corners[0].f[part] + corners[2].f[part]);
      const lit = ambient + diffuse * Math.max(normal.normalize().dot(light), 0);
      const ramp = job.ramps[droplet.ramp];
      const brightness = ramp ? 1 + (lit - 1) * job.beadShading : lit;
      const hue = ramp ? beadColour(ramp, re / 2) : phaseColour(job.wheel, Math.atan2(im, re));
      const colour = hue.map((c) => Math.round(c * brightness));
      found.push({ points, depth: points[0].z + points[2].z, colour: `rgb(${colour})` });
    }
  }
  return found.sort((a, b) => a.depth - b.depth);
}

export function drawWithoutWebGL(job: Job): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), {
    width: job.width,
    height: job.height,
  });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.lineJoin = "round";
  ringsFor({ ...job, budget: Math.min(job.budget, BUDGET) }).forEach((rings, index) => {
    const droplet = job.droplets[index];
    pen.globalAlpha = droplet.opacity;
    for (const { points, colour } of patches(job, droplet, rings)) {
      pen.beginPath();
      for (const point of points) pen.lineTo(droplet.x + point.x, droplet.y - point.y);
      pen.closePath();
      pen.fillStyle = pen.strokeStyle = colour;
      pen.fill();
      pen.stroke();
    }
  });
  return canvas;
}
