// SPDX-License-Identifier: GPL-3.0-or-later
import { useRef, useState } from "preact/hooks";
import type { Incident, State } from "../types";
import { current } from "../watch";

// For this long the card of an incident that someone else closed stays, and says so.
const CLOSED_CARD_MS = 60_000;

export interface Selection {
  /** The incident being worked. */
  selected?: Incident;
  /** Or else the one that was being worked until someone else closed it. */
  justClosed?: Incident;
  select: (incident?: Incident) => void;
}

/** Only the operator replaces the incident on the card. A new one fills the card if it is empty. */
export function useSelection(state: State | undefined): Selection {
  const held = useRef<{ incident: Incident; seen: number }>();
  const known = useRef(new Set<string>());
  const [, setCount] = useState(0);
  const select = (incident?: Incident) => {
    held.current = incident && { incident, seen: Date.now() };
    setCount((count) => count + 1);
  };
  if (!state) return { select };

  let selected = current(held.current?.incident, state);
  if (!selected && held.current && Date.now() > held.current.seen + CLOSED_CARD_MS)
    held.current = undefined;
  if (!held.current) {
    const fresh = state.incidents.filter((each) => !known.current.has(each.id));
    selected = fresh.find((each) => each.awaits_answer) ?? fresh[0];
  }
  if (selected) held.current = { incident: selected, seen: Date.now() };
  known.current = new Set(state.incidents.map((each) => each.id));
  return { selected, justClosed: selected ? undefined : held.current?.incident, select };
}

/** The one that waits for an answer after `selected`, round and round. */
export function nextUnanswered(state: State, selected?: Incident): Incident | undefined {
  const after = selected?.awaits_answer ? state.incidents.indexOf(selected) : -1;
  const waits = (each: Incident) => each.awaits_answer;
  return state.incidents.slice(after + 1).find(waits) ?? state.incidents.find(waits);
}

export const isSitrepDue = ({ sitrep_due: due }: Incident, now: number): boolean =>
  due !== null && Date.parse(due) <= now;
