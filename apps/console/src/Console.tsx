import { Fragment, type ComponentChild, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Chart } from "./chart/Chart";
import { marksOfWatch } from "./chart/marks";
import { useLive } from "./live";
import { ReadText } from "./navtex/Received";
import { useReceived } from "./navtex/texts";
import { Calls } from "./panels/Calls";
import { Incidents, inOrder } from "./incident/IncidentList";
import { Log } from "./panels/Log";
import { LinkLost, Notices, useAlarms } from "./panels/Notices";
import { Sites } from "./panels/Sites";
import { TopBar } from "./panels/TopBar";
import { VoiceBar } from "./panels/VoiceBar";
import { Relay } from "./dialogs/Relay";
import type { Incident, Session, TextMessage } from "./types";
import { useVoice } from "./voice/voice";
import { current, WatchContext, type Watch } from "./watch";

function useNow(): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return Math.max(now, Date.now());
}

interface Props {
  session: Session;
  onLoggedOut: (unasked: boolean) => void;
}

export function Console({ session, onLoggedOut }: Props): JSX.Element {
  const live = useLive(() => onLoggedOut(true));
  const { state, status, lostSince } = live;
  const now = useNow() + live.skewMs;
  const [dialog, setDialog] = useState<{ content?: ComponentChild; key: number }>({ key: 0 });
  const [chosen, setChosen] = useState<Incident>();
  const alarms = useAlarms(live, session);
  const selected = state && (current(chosen, state) ?? inOrder(state.incidents)[0]);
  const mayAct = session.role === "operator" && lostSince === undefined;
  const voice = useVoice(live, mayAct, selected);
  const texts = useReceived(state?.last_number, now);

  // A new distress takes the screen.
  const newest = alarms.sounding.filter((alarm) => alarm.sound === "distress").at(-1);
  useEffect(() => {
    const incident = state?.incidents.find((each) => each.id === newest?.entry.incident);
    if (incident && newest && newest.number > alarms.shownThrough.current) {
      alarms.shownThrough.current = newest.number;
      setChosen(incident);
    }
  }, [newest?.number]);

  if (!state || !status)
    return (
      <main class="login">
        {lostSince ? <LinkLost since={lostSince} /> : "Connecting to the station…"}
      </main>
    );

  const watch: Watch = {
    session,
    state,
    status,
    now,
    mayAct,
    voice,
    texts,
    notices: <Notices alarms={alarms} live={live} />,
    show: (content) => setDialog(({ key }) => ({ content, key: key + 1 })),
    select: setChosen,
  };
  const relayTo = (mmsi: string) =>
    selected?.may_be_relayed &&
    watch.mayAct &&
    watch.show(<Relay incident={selected} ship={mmsi} />);
  const read = (message: TextMessage) => watch.show(<ReadText message={message} />);
  return (
    <WatchContext.Provider value={watch}>
      <div class={lostSince ? "console stale" : "console"}>
        <header>
          <TopBar onLoggedOut={() => onLoggedOut(false)} isLost={lostSince !== undefined} />
          {dialog.content ? <div class="notice calm" /> : watch.notices}
        </header>
        <main>
          <div class="work">
            <Incidents selected={selected} />
            <Calls />
          </div>
          <Chart label="Chart" marks={marksOfWatch(watch, selected, relayTo, read)} />
          <Sites />
          <Log />
        </main>
        <VoiceBar />
      </div>
      <Fragment key={dialog.key}>{dialog.content}</Fragment>
    </WatchContext.Provider>
  );
}
