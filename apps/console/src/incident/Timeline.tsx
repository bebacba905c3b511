// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useAnswer } from "../answer";
import { Entries } from "../panels/Entries";
import { titleOf } from "../text";
import type { Entry, Incident } from "../types";
import { useWatch } from "../watch";

// Every distress call has a clip, and a neighbouring site hears each call of ours.
const isDetail = (entry: Entry): boolean =>
  entry.recording === "clip" || (entry.event === "heard" && entry.own === true);

/** Oldest first. It follows its end, unless the operator is pointing at it or has scrolled back. */
export function Timeline({ incident }: { incident: Incident }): JSX.Element {
  const { state } = useWatch();
  const [report, meanwhile] = useAnswer<{ timeline: Entry[] }>(
    `incidents/${incident.id}`,
    { collate: 1 },
    { version: state.last_number },
  );
  const pane = useRef<HTMLDivElement>(null);
  const isAtEnd = useRef(true);
  useLayoutEffect(() => {
    const element = pane.current;
    const isInUse = element?.matches(":hover, :focus-within") && element.scrollTop > 0;
    if (element && isAtEnd.current && !isInUse) element.scrollTop = element.scrollHeight;
  }, [report?.timeline.length]);
  const noteEnd = ({
    currentTarget: { scrollTop, clientHeight, scrollHeight },
  }: JSX.TargetedEvent<HTMLDivElement>) =>
    (isAtEnd.current = scrollTop + clientHeight >= scrollHeight - 4);
  const table = useMemo(
    () => report && <Entries entries={report.timeline.filter((each) => !isDetail(each))} />,
    [report],
  );
  return (
    <section class="timeline" aria-label={`Timeline of ${titleOf(incident)}`}>
      <div class="scroll" tabIndex={0} ref={pane} onScroll={noteEnd}>
        {table}
        {meanwhile}
      </div>
    </section>
  );
}
