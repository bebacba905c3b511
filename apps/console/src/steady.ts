// SPDX-License-Identifier: GPL-3.0-or-later
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

export interface SteadyRow<Item> {
  key: string;
  item: Item;
  /** It has left the list, and only keeps its place. */
  isGone: boolean;
}

/** The pointer is over it, or the keyboard is in it. */
export const isInHand = (list: Element): boolean => list.matches(":hover, :has(:focus-visible)");

/**
 * The rows of a list, of which none moves while the pointer is over it or the keyboard is in it.
 * New ones then go to the end. The list's element is to be given the reference.
 */
export function useSteady<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
): [SteadyRow<Item>[], RefObject<HTMLUListElement>] {
  const list = useRef<HTMLUListElement>(null);
  const shown = useRef<SteadyRow<Item>[]>([]);
  const fresh = new Map(items.map((item) => [keyOf(item), item]));
  const kept = (list.current && isInHand(list.current) ? shown.current : []).map(
    ({ key, item }) => {
      const now = fresh.get(key);
      return { key, item: now ?? item, isGone: !fresh.delete(key) };
    },
  );
  shown.current = [...kept, ...[...fresh].map(([key, item]) => ({ key, item, isGone: false }))];
  return [shown.current, list];
}

/**
 * For a pane that scrolls: the row under the pointer stays there, whatever grows or shrinks above it.
 * The pane borrows room for that, and gives it back once the pointer has left.
 */
export function useAnchor(): RefObject<HTMLDivElement> {
  const pane = useRef<HTMLDivElement>(null);
  const row = pane.current?.querySelector("li:hover");
  const top = row?.getBoundingClientRect().top ?? 0;
  useLayoutEffect(() => {
    const [outer, inner] = [pane.current, pane.current?.firstElementChild as HTMLElement | null];
    if (!outer || !inner) return;
    if (!outer.matches(":hover")) return inner.removeAttribute("style");
    const wanted = outer.scrollTop + (row?.isConnected ? row.getBoundingClientRect().top - top : 0);
    if (wanted === outer.scrollTop) return;
    inner.style.marginTop = `${(parseFloat(inner.style.marginTop) || 0) + Math.max(-wanted, 0)}px`;
    inner.style.minHeight = `${outer.clientHeight + wanted}px`;
    outer.scrollTop = wanted;
  });
  return pane;
}
