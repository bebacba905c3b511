// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { address, reasonOf, request } from "./api";

const LOOK_MS = 100;
const RETRY_MS = 2000;

interface Following {
  /** It is read again when this changes. */
  version?: unknown;
  /** But not more often than this. */
  everyMs?: number;
}

/** What the station answers, and what to show in its place or beside it. Never another's answer. */
export function useAnswer<Answer>(
  path: string,
  query: Record<string, string | number> = {},
  { version, everyMs = 400 }: Following = {},
): [Answer | undefined, JSX.Element | false] {
  const url = address(path, query);
  const [known, setKnown] = useState<{ url: string; answer?: Answer; fault?: string }>({ url });
  const wanted = useRef(version);
  wanted.current = version;

  useEffect(() => {
    let [timer, ended] = [0, false];
    const read = async () => {
      const asOf = wanted.current;
      const wait = () => (wanted.current !== asOf ? read() : (timer = setTimeout(wait, LOOK_MS)));
      try {
        const answer: Answer = await (await request(url)).json();
        if (ended) return;
        setKnown({ url, answer });
        timer = setTimeout(wait, everyMs);
      } catch (error) {
        if (ended) return;
        setKnown((old) => ({ ...(old.url === url && old), url, fault: reasonOf(error) }));
        timer = setTimeout(read, Math.max(everyMs, RETRY_MS));
      }
    };
    void read();
    return () => {
      ended = true;
      clearTimeout(timer);
    };
  }, [url]);

  const { answer, fault } = known.url === url ? known : { answer: undefined, fault: undefined };
  return [answer, fault ? <p class="caution">{fault}</p> : !answer && <Asking />];
}

export const Asking = (): JSX.Element => <p class="empty">Asking the station…</p>;
