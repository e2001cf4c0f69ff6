/** The page's one WebGL context. Browsers allow about 16, so views copy from this one. */
import {
  BufferAttribute,
  Camera,
  DataTexture,
  FloatType,
  GLSL3,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  LinearFilter,
  Mesh,
  NoBlending,
  RawShaderMaterial,
  RepeatWrapping,
  RGBAFormat,
  Scene,
  WebGLRenderer,
} from "three";
import { polarTable, slotsUpTo, writeWaves } from "../maths/harmonics";
import { writeGrid } from "./grid";
import { type Droplet, type Job, latitude, ringsFor, topRank } from "./job";
import { FRAGMENT, TEXTURE_WIDTH, VERTEX } from "./shaders";

function floatTexture(slots: number): DataTexture {
  const rows = Math.ceil(slots / TEXTURE_WIDTH);
  const data = new Float32Array(4 * TEXTURE_WIDTH * rows);
  const texture = new DataTexture(data, TEXTURE_WIDTH, rows, RGBAFormat, FloatType);
  texture.needsUpdate = true;
  return texture;
}

const floatsOf = (texture: DataTexture) => texture.image.data as Float32Array;

function sphere(rings: number, capacity: number): InstancedBufferGeometry {
  const sectors = 2 * rings;
  const [points, corners]: number[][] = [[], []];
  for (let ring = 0; ring <= rings; ring++) {
    for (let sector = 0; sector < sectors; sector++) {
      points.push(ring, latitude(ring, rings), (sector * Math.PI) / rings);
      const [here, next] = [ring * sectors + sector, ring * sectors + ((sector + 1) % sectors)];
      if (ring < rings)
        corners.push(here, here + sectors, next + sectors, here, next + sectors, next);
    }
  }
  const geometry = new InstancedBufferGeometry();
  geometry.setIndex(corners);
  geometry.setAttribute("position", new BufferAttribute(new Float32Array(points), 3));
  for (const name of ["placement", "source"]) {
    geometry.setAttribute(name, new InstancedBufferAttribute(new Float32Array(4 * capacity), 4));
  }
  return geometry;
}

/** With this many ranks, the processor sums them faster than a vertex shader without a card. */
const isSummed = (droplet: Droplet) => topRank(droplet) - droplet.ranks[0] > 6;

const slotsOf = (droplet: Droplet, rings: number) =>
  isSummed(droplet) ? 4 * rings * (rings + 1) : slotsUpTo(topRank(droplet));

type Uniforms = Record<string, { value: unknown }>;

/** All droplets of one mesh detail, drawn in one call. */
class Batch {
  readonly mesh: Mesh<InstancedBufferGeometry, RawShaderMaterial>;
  private readonly own: Uniforms = { polar: { value: null }, slotsPerRing: { value: 0 } };
  private capacity = 16;
  private rank = -1;

  constructor(
    private readonly rings: number,
    shared: Uniforms,
  ) {
    const shaders = { vertexShader: VERTEX, fragmentShader: FRAGMENT, glslVersion: GLSL3 };
    const uniforms = { ...shared, ...this.own };
    const material = new RawShaderMaterial({ ...shaders, uniforms, blending: NoBlending });
    this.mesh = new Mesh(sphere(rings, this.capacity), material);
    this.mesh.frustumCulled = false;
  }

  fill(members: [droplet: Droplet, firstSlot: number][], waves: Float32Array): void {
    if (members.length > this.capacity) {
      this.capacity = 2 * members.length;
      this.mesh.geometry.dispose();
      this.mesh.geometry = sphere(this.rings, this.capacity);
    }
    const { placement, source } = this.mesh.geometry.attributes;
    members.forEach(([droplet, firstSlot], index) => {
      placement.setXYZW(index, droplet.x, droplet.y, droplet.scale, droplet.opacity);
      source.setXYZW(
        index,
        firstSlot,
        isSummed(droplet) ? -1 : droplet.ranks[0],
        isSummed(droplet) ? this.rings : topRank(droplet),
        Number(droplet.turns) + 2 * (droplet.ramp + 1),
      );
      if (isSummed(droplet)) {
        writeGrid(droplet, this.rings, waves.subarray(4 * firstSlot));
        return;
      }
      if (topRank(droplet) > this.rank) this.tabulate(topRank(droplet));
      writeWaves(droplet.ranks, droplet.coefficients, waves, firstSlot);
    });
    placement.needsUpdate = source.needsUpdate = true;
    this.mesh.geometry.instanceCount = members.length;
  }

  private tabulate(rank: number): void {
    const slots = slotsUpTo(rank);
    const table = floatTexture(slots * (this.rings + 1));
    for (let ring = 0; ring <= this.rings; ring++) {
      floatsOf(table).set(polarTable(rank, latitude(ring, this.rings)), 4 * slots * ring);
    }
    (this.own.polar.value as DataTexture | null)?.dispose();
    this.own.polar.value = table;
    this.own.slotsPerRing.value = slots;
    this.rank = rank;
  }
}

class Engine {
  private readonly scene = new Scene();
  private readonly camera = new Camera();
  private readonly batches = new Map<number, Batch>();
  private readonly wheels = new Map<string, DataTexture>();
  private readonly uniforms: Uniforms = Object.fromEntries(
    [
      "waves",
      "canvasSize",
      "cameras",
      "wheel",
      "wheelOffset",
      "light",
      "shading",
      "ramps",
      "beadShading",
    ].map((name) => [name, { value: null }]),
  );
  private waves = floatTexture(1);

  constructor(readonly renderer: WebGLRenderer) {
    renderer.sortObjects = false;
  }

  draw(job: Job): HTMLCanvasElement {
    const canvas = this.renderer.domElement;
    if (canvas.width !== job.width || canvas.height !== job.height) {
      this.renderer.setSize(job.width, job.height, false);
    }
    this.load(job);
    const { ambient, diffuse, specular, shininess, direction } = job.lighting;
    const values = {
      waves: this.waves,
      canvasSize: [job.width, job.height],
      cameras: job.cameras,
      wheel: this.wheelTexture(job.wheel),
      wheelOffset: 1.5 / job.wheel.length,
      light: direction,
      ramps: job.ramps.flat().map((byte) => byte / 255),
      beadShading: job.beadShading,
      shading: [ambient, diffuse, specular, shininess],
    };
    for (const [name, value] of Object.entries(values)) this.uniforms[name].value = value;
    this.renderer.render(this.scene, this.camera);
    return canvas;
  }

  private load(job: Job): void {
    const counts = ringsFor(job);
    const slots = job.droplets.reduce((sum, droplet, i) => sum + slotsOf(droplet, counts[i]), 0);
    const room = floatsOf(this.waves).length / 4;
    if (slots > room || room > 4 * slots + TEXTURE_WIDTH) {
      this.waves.dispose();
      this.waves = floatTexture(slots);
    }
    const waves = floatsOf(this.waves).fill(0);
    const groups = new Map<number, [Droplet, number][]>();
    let next = 0;
    counts.forEach((rings, index) => {
      const droplet = job.droplets[index];
      if (!groups.has(rings)) groups.set(rings, []);
      groups.get(rings)?.push([droplet, next]);
      next += slotsOf(droplet, rings);
    });
    this.waves.needsUpdate = true;
    this.scene.clear();
    for (const [rings, members] of groups) {
      const batch = this.batches.get(rings) ?? new Batch(rings, this.uniforms);
      this.batches.set(rings, batch);
      batch.fill(members, waves);
      this.scene.add(batch.mesh);
    }
  }

  private wheelTexture(wheel: number[]): DataTexture {
    let texture = this.wheels.get(wheel.join());
    if (!texture) {
      const count = wheel.length / 3;
      const bytes = new Uint8Array(4 * count).map((_, i) =>
        i % 4 < 3 ? wheel[i - (i >> 2)] : 255,
      );
      texture = new DataTexture(bytes, count, 1);
      Object.assign(texture, {
        wrapS: RepeatWrapping,
        magFilter: LinearFilter,
        minFilter: LinearFilter,
      });
      texture.needsUpdate = true;
      this.wheels.set(wheel.join(), texture);
    }
    return texture;
  }
}

const FIRST_RETRY_MS = 500;
const RETRIES = 6;

let engine: Engine | null = null;
let [failures, hasWorked, nextTry] = [0, false, 0];

/** Views to redraw when the context is lost, since it may have taken a frame with it. */
export const redrawOnLoss = new Set<() => void>();

function redrawAll(): void {
  for (const redraw of redrawOnLoss) redraw();
}

function start(): Engine | null {
  const canvas = document.createElement("canvas");
  // Antialiasing cannot be switched off later, so views supersample at rest instead.
  const context = canvas.getContext("webgl2", { alpha: true, antialias: false });
  if (!context || context.isContextLost()) return null;
  canvas.addEventListener("webglcontextlost", redrawAll);
  return new Engine(new WebGLRenderer({ canvas, context, alpha: true }));
}

/** After a crash, a browser needs a while before it gives out contexts again. */
function restart(): void {
  if (performance.now() < nextTry) return;
  engine = start();
  hasWorked ||= engine !== null;
  failures = engine ? 0 : failures + 1;
  if (engine) return;
  const wait = FIRST_RETRY_MS * 2 ** Math.min(failures - 1, RETRIES);
  nextTry = performance.now() + wait;
  if (hasWorked && failures <= RETRIES) setTimeout(redrawAll, wait + 20);
}

/** The droplets on a transparent canvas, valid until the next call; null without WebGL. */
export function drawWithWebGL(job: Job): HTMLCanvasElement | null {
  if (engine?.renderer.getContext().isContextLost()) {
    engine.renderer.dispose();
    engine = null;
  }
  if (!engine) restart();
  return engine?.draw(job) ?? null;
}
