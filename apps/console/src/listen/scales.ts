// SPDX-License-Identifier: GPL-3.0-or-later

/** The round step that cuts `span` into about `count` parts. */
export function stepFor(span: number, count: number): number {
  const rough = span / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((each) => each * power >= rough) ?? 10);
}

/** The multiples of `step` from `low` to `high`. */
export function multiples(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(14)));
}

export const ticksOf = (low: number, high: number, count: number): number[] =>
  multiples(low, high, stepFor(high - low, count));
