// SPDX-License-Identifier: GPL-3.0-or-later
import { useState } from "preact/hooks";

const unfinished = new Map<string, unknown>();

/**
 * State that outlasts its dialog, so that an operator who leaves to answer a new alert loses
 * nothing that was typed. The last function forgets it.
 */
export function useKept<Value>(
  key: string,
  initial: Value,
): [Value, (value: Value) => void, () => void] {
  const [value, setValue] = useState((unfinished.get(key) as Value | undefined) ?? initial);
  const keep = (next: Value) => {
    unfinished.set(key, next);
    setValue(next);
  };
  return [value, keep, () => unfinished.delete(key)];
}
