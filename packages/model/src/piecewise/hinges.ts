import { CONCAVE, CONVEX } from "../analysis/shapes.js";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { jump, type Piece } from "./pieces.js";

/** The shape of the function that the pieces make. */
export function shapeOf(pieces: readonly Piece[]): number {
  const bends = pieces.flatMap((piece, k) => [
    piece.about(anchorOf(piece))[2],
    kinkBefore(pieces, k),
  ]);
  const convex = bends.every((bend) => bend >= 0) ? CONVEX : 0;
  return convex | (bends.every((bend) => bend <= 0) ? CONCAVE : 0);
}

/**
 * A multiple of a piecewise quadratic function of u, as a line plus hinges, squared hinges and
 * Huber functions, whose weights show its shape. They open away from the flattest piece, so that
 * nothing cancels near the function's own extreme.
 */
export function asHinges(
  builder: GraphBuilder,
  pieces: readonly Piece[],
  u: number,
  multiple: number,
): number {
  const number = (value: number) => builder.parameter(value);
  const less = (value: number) => (value === 0 ? u : builder.binary(Op.subtract, u, number(value)));
  const hinge = (knot: number, opensRight: boolean) => {
    const beyond = opensRight ? less(knot) : builder.binary(Op.subtract, number(knot), u);
    return builder.binary(Op.max, beyond, number(0));
  };
  const steepness = pieces.map((piece) => Math.abs(piece.about(anchorOf(piece))[1]));
  const flattest = steepness.indexOf(Math.min(...steepness));
  const anchor = anchorOf(pieces[flattest]);
  const [value, slope] = pieces[flattest].about(anchor);

  let sum = number(multiple * value);
  const add = (weight: number, node: () => number) => {
    if (weight === 0) return;
    sum = builder.binary(
      Op.add,
      sum,
      builder.binary(Op.multiply, number(multiple * weight), node()),
    );
  };
  add(slope, () => less(anchor));
  pieces.forEach((piece, k) => {
    const { from, to } = piece;
    add(kinkBefore(pieces, k), () => hinge(from, k > flattest));
    const [, , curvature] = piece.about(anchorOf(piece));
    const radius = (to - from) / 2;
    if (radius === Infinity) {
      add(curvature, () => builder.unary(Op.square, hinge(anchorOf(piece), to === Infinity)));
      return;
    }
    add(2 * curvature * radius * radius, () => {
      const z = builder.binary(Op.divide, less(anchorOf(piece)), number(radius));
      const huber = builder.unary(Op.huber, z);
      if (k === flattest) return huber;
      // This is 0 on the side of the flattest piece.
      const tilted = builder.binary(k > flattest ? Op.add : Op.subtract, huber, z);
      return builder.binary(Op.add, tilted, number(0.5));
    });
  });
  return sum;
}

/** The middle of a piece, or its only end. */
function anchorOf({ from, to }: Piece): number {
  return from === -Infinity ? to : to === Infinity ? from : from / 2 + to / 2;
}

function kinkBefore(pieces: readonly Piece[], k: number): number {
  const { from } = pieces[k];
  return k === 0 ? 0 : jump(pieces[k - 1].about(from), pieces[k].about(from), from, 1);
}
