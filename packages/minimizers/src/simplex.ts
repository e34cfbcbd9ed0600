import type { Objective } from "@inset/core";
import { addScaled, norm, scatter } from "@inset/linalg/internal";
import { valueAt } from "./cursor.js";
import { project, setScaled } from "./vectors.js";

/** A point with its value, which is Infinity outside the function's domain. */
export interface Vertex {
  readonly x: Float64Array;
  value: number;
}

/** Nelder and Mead's simplex, with Gao and Han's coefficients, which suit any dimension. */
export class Simplex {
  readonly #objective: Objective;
  /** The best first. */
  readonly #vertices: Vertex[];
  /** The variables whose bounds differ. */
  readonly #free: number[];
  readonly #centroid: Float64Array;
  readonly #reflected: Vertex;
  readonly #other: Vertex;

  constructor(objective: Objective, start: Float64Array) {
    const { lower, upper } = objective.box;
    const vertex = () => ({ x: start.slice(), value: Infinity });
    this.#objective = objective;
    this.#free = [...start.keys()].filter((j) => lower[j] < upper[j]);
    this.#vertices = Array.from({ length: this.#free.length + 1 }, vertex);
    this.#centroid = new Float64Array(start.length);
    this.#reflected = vertex();
    this.#other = vertex();
    this.#evaluate(this.best);
  }

  /** The lowest vertex. */
  get best(): Vertex {
    return this.#vertices[0];
  }

  /** How much the values differ. */
  get spread(): number {
    return this.#vertices[this.#free.length].value - this.best.value;
  }

  /** How far the worst vertex is from the best, in the variable where they differ most. */
  get width(): number {
    const { x } = this.#vertices[this.#free.length];
    return this.best.x.reduce((most, at, j) => Math.max(most, Math.abs(at - x[j])), 0);
  }

  /** Rebuilds the simplex around its best vertex, with edges of this length, turned by the seed. */
  unfold(length: number, seed: number): void {
    const { lower, upper } = this.#objective.box;
    const centre = this.best.x;
    // Reflecting the axes in a mirror turns them. Variables on a bound keep theirs, so that the
    // other edges stay in the face.
    const mirror = this.#centroid;
    scatter(mirror, seed);
    for (let j = 0; j < centre.length; j++) {
      if (centre[j] === lower[j] || centre[j] === upper[j]) mirror[j] = 0;
    }
    setScaled(mirror, 1 / (norm(mirror) || 1), mirror);
    this.#free.forEach((variable, index) => {
      const vertex = this.#vertices[index + 1];
      const edge = centre[variable] - lower[variable] > upper[variable] - centre[variable] ? -1 : 1;
      vertex.x.set(centre);
      vertex.x[variable] += edge * length;
      addScaled(vertex.x, -2 * edge * length * mirror[variable], mirror);
      this.#evaluate(vertex);
    });
    this.#sort();
  }

  /** Replaces the worst vertex, or shrinks all towards the best. */
  step(): void {
    const count = this.#free.length;
    const vertices = this.#vertices;
    const order = Math.max(2, count);
    const worst = vertices[count];
    this.#centroid.fill(0);
    for (let i = 0; i < count; i++) addScaled(this.#centroid, 1 / count, vertices[i].x);
    const reflected = this.#beyond(worst, 1, this.#reflected);
    let chosen: Vertex | undefined = reflected;
    if (reflected.value < this.best.value) {
      const expanded = this.#beyond(worst, 1 + 2 / order, this.#other);
      if (expanded.value < reflected.value) chosen = expanded;
    } else if (reflected.value >= vertices[count - 1].value) {
      const side = reflected.value < worst.value ? 1 : -1;
      chosen = this.#beyond(worst, side * (0.75 - 0.5 / order), this.#other);
      if (chosen.value >= Math.min(reflected.value, worst.value)) chosen = undefined;
    }
    if (chosen) {
      worst.x.set(chosen.x);
      worst.value = chosen.value;
    } else this.#shrink(1 - 1 / order);
    this.#sort();
  }

  /** Evaluates the point past the centroid, by this multiple of a vertex's distance from it. */
  #beyond(vertex: Vertex, multiple: number, result: Vertex): Vertex {
    const centroid = this.#centroid;
    for (let j = 0; j < centroid.length; j++) {
      result.x[j] = centroid[j] + multiple * (centroid[j] - vertex.x[j]);
    }
    return this.#evaluate(result);
  }

  #shrink(factor: number): void {
    const centre = this.best.x;
    for (const vertex of this.#vertices.slice(1)) {
      for (let j = 0; j < centre.length; j++) {
        vertex.x[j] = centre[j] + factor * (vertex.x[j] - centre[j]);
      }
      this.#evaluate(vertex);
    }
  }

  #evaluate(vertex: Vertex): Vertex {
    project(vertex.x, this.#objective.box);
    vertex.value = valueAt(this.#objective, vertex.x);
    return vertex;
  }

  #sort(): void {
    this.#vertices.sort((a, b) => Number(a.value > b.value) - Number(a.value < b.value));
  }
}
