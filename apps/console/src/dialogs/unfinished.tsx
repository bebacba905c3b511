// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useLayoutEffect, useState, type Dispatch, type StateUpdater } from "preact/hooks";
import { useKept } from "../kept";

interface Unfinished<Fields> {
  typed: Fields;
  setTyped: Dispatch<StateUpdater<Fields>>;
  /** The fields that differ from the blank form's. */
  edits: Partial<Fields>;
  /** Says that the form was left earlier, so that its old values are not taken for the log's. */
  reminder: JSX.Element | false;
  forget: () => void;
}

/** The fields of a form, whose edits outlast its dialog under `key`. With no key they do not. */
export function useUnfinished<Fields extends object>(
  key: string | undefined,
  blank: Fields,
): Unfinished<Fields> {
  const [left, keep, forget] = useKept<Partial<Fields>>(key ?? "", {});
  const [typed, setTyped] = useState({ ...blank, ...left });
  const [isResumed, setResumed] = useState(Object.keys(left).length > 0);
  const edits = Object.fromEntries(
    Object.entries(typed).filter(([name, value]) => value !== blank[name as keyof Fields]),
  ) as Partial<Fields>;
  useLayoutEffect(() => void (key && keep(edits)), [typed]);
  const beginAnother = () => {
    setTyped(blank);
    setResumed(false);
  };
  const reminder = isResumed && (
    <p class="caution">
      This form was left unfinished. <button onClick={beginAnother}>Begin another</button>
    </p>
  );
  return { typed, setTyped, edits, reminder, forget };
}
