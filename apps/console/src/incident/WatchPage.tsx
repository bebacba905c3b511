// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Chart } from "../chart/Chart";
import { marksOfWatch } from "../chart/watchMarks";
import { Relay } from "../dialogs/Relay";
import { ReadText } from "../navtex/Received";
import { Calls } from "../panels/Calls";
import { Log } from "../panels/Log";
import { Sites } from "../panels/Sites";
import type { Incident, TextMessage } from "../types";
import { useWatch } from "../watch";
import { Card, NoCard } from "./Card";
import { IncidentList } from "./IncidentList";
import { Timeline } from "./Timeline";

/** Every panel has a place and a size of its own, whatever is in it. */
export function WatchPage({ justClosed }: { justClosed?: Incident }): JSX.Element {
  const watch = useWatch();
  const { selected, mayAct, show } = watch;
  const [wantsLog, setWantsLog] = useState(false);
  const relayTo = (mmsi: string) =>
    selected?.may_be_relayed && mayAct && show(<Relay incident={selected} ship={mmsi} />);
  const read = (message: TextMessage) => show(<ReadText message={message} />);
  const followed = wantsLog ? undefined : (selected ?? justClosed);
  return (
    <main class="watch">
      <IncidentList />
      {selected ? <Card key={selected.id} incident={selected} /> : <NoCard closed={justClosed} />}
      <Chart label="Chart" marks={marksOfWatch(watch, relayTo, read)} hasKey />
      <div class="panel records">
        <div class="heading tabs">
          <button
            class="quiet"
            aria-pressed={followed !== undefined}
            disabled={!selected && !justClosed}
            onClick={() => setWantsLog(false)}
          >
            Timeline
          </button>
          <button class="quiet" aria-pressed={!followed} onClick={() => setWantsLog(true)}>
            Whole log
          </button>
        </div>
        {followed ? <Timeline key={followed.id} incident={followed} /> : <Log />}
      </div>
      <Calls />
      <Sites />
    </main>
  );
}
