// SPDX-License-Identifier: GPL-3.0-or-later
// Puts each caption on the side of its mark where it hides the least.

import L from "leaflet";
import type { Dot } from "./marks";

const SIDES = { right: [1, 0], left: [-1, 0], below: [0, 1], above: [0, -1] } as const;
export type Side = keyof typeof SIDES;

// Near enough to what the style sheet makes of them.
const PX = { letter: 7.5, line: 15, gap: 14, symbol: 9 };

const boxAround = (centre: L.Point, half: L.Point): L.Bounds =>
  L.bounds(centre.subtract(half), centre.add(half));

function overlap(one: L.Bounds, other: L.Bounds): number {
  const along = (axis: "x" | "y") =>
    Math.min(one.getBottomRight()[axis], other.getBottomRight()[axis]) -
    Math.max(one.getTopLeft()[axis], other.getTopLeft()[axis]);
  return Math.max(along("x"), 0) * Math.max(along("y"), 0);
}

/** `points` has each dot's place in pixels, within a view of `size`. */
export function sidesOf(points: Map<Dot, L.Point>, size: L.Point): Map<Dot, Side> {
  const view = L.bounds([0, 0], size);
  const shown = [...points].filter(([, point]) => view.contains(point));
  const taken = shown.map(([, point]) => boxAround(point, L.point(PX.symbol, PX.symbol)));
  const named = shown.filter(([dot]) => dot.named);
  const sides = new Map<Dot, Side>();
  for (const [dot, point] of named.sort(([one], [other]) => (other.rank ?? 0) - (one.rank ?? 0))) {
    const letters = Math.max(dot.label.length, dot.detail?.length ?? 0);
    const half = L.point(letters * PX.letter, (dot.detail ? 2 : 1) * PX.line).divideBy(2);
    const choices = Object.entries(SIDES).map(([side, [x, y]]) => {
      const box = boxAround(point.add([x * (half.x + PX.gap), y * (half.y + PX.gap)]), half);
      const hidden = taken.reduce((sum, each) => sum + overlap(box, each), 0);
      return { side: side as Side, box, cost: Math.round(hidden - overlap(box, view)) };
    });
    const best = choices.reduce((least, each) => (each.cost < least.cost ? each : least));
    sides.set(dot, best.side);
    taken.push(best.box);
  }
  return sides;
}
