import type { JSX } from "preact";
import { useEffect, useRef, useState, type MutableRef } from "preact/hooks";
import { post } from "../api";
import type { Live } from "../live";
import { ReadButton } from "../navtex/Received";
import { isText } from "../navtex/texts";
import { useShortcut } from "../shortcut";
import { useAlarmSound, useSoundIsBlocked } from "../sounds";
import { clockTime, counted, describe, elapsed } from "../text";
import type { Alarm, Session, Sound } from "../types";
import { Player } from "./Entries";

const HEADINGS: Record<Sound, string> = {
  distress: "DISTRESS",
  distress_ack: "Distress traffic",
  urgency: "URGENCY",
  urgency_ack: "Urgency traffic",
  equipment: "EQUIPMENT",
  brief: "Call",
};

export interface Alarms {
  sounding: Alarm[];
  linkAlarm: boolean;
  soundIsBlocked: boolean;
  shownThrough: MutableRef<number>;
  silence: () => void;
}

/** An operator silences every console of the station. A viewer silences only this one. */
export function useAlarms({ state, status, lostSince }: Live, session: Session): Alarms {
  const [hushed, setHushed] = useState<{ through: number; loss?: number }>({ through: 0 });
  const sounding = (state?.sounding ?? []).filter((alarm) => alarm.number > hushed.through);
  const linkAlarm = lostSince !== undefined && lostSince !== hushed.loss;
  const first = sounding[0];
  const sound = linkAlarm && (!first || first.sound === "brief") ? "equipment" : first?.sound;
  useAlarmSound(sound, sound === "brief" ? sounding.at(-1)?.number : undefined);

  // A restored logbook counts from a lower number.
  useEffect(() => {
    if (state && state.last_number < hushed.through) setHushed({ through: 0 });
  }, [state?.last_number]);

  const waiting = state?.incidents.some((incident) => incident.awaits_answer);
  const title = [
    lostSince && "NO LINK",
    waiting && "DISTRESS",
    status?.exercise && "EXERCISE",
    status?.name,
  ];
  useEffect(() => void (document.title = title.filter(Boolean).join(" · ") || "DSC watch"), title);

  // Only as far as what is on this screen: a newer alarm must still sound.
  const silence = () => {
    const through = Math.max(hushed.through, ...sounding.map((alarm) => alarm.number));
    setHushed({ through, loss: lostSince });
    if (session.role === "operator" && sounding.length > 0)
      post("alarms/silence", { through }).catch(() => undefined); // it is silent here all the same
  };
  useShortcut("S", silence);
  return {
    sounding,
    linkAlarm,
    soundIsBlocked: useSoundIsBlocked(),
    shownThrough: useRef(0),
    silence,
  };
}

export function LinkLost({
  since,
  children,
}: {
  since: number;
  children?: JSX.Element | false;
}): JSX.Element {
  return (
    <div class="notice lost" role="alert">
      <strong>NO LINK TO THE STATION</strong>
      <span>
        Nothing here is newer than {clockTime(since)} UTC. No alert will show or sound. Trying
        again…
      </span>
      {children}
    </div>
  );
}

export function Notices({ alarms, live }: { alarms: Alarms; live: Live }): JSX.Element {
  // The newest of the most urgent, which is the one that has taken the screen.
  const first = alarms.sounding.filter((alarm) => alarm.sound === alarms.sounding[0]?.sound).at(-1);
  const others = alarms.sounding.length - 1;
  const silence = (
    <button type="button" aria-keyshortcuts="Alt+S" onClick={alarms.silence}>
      Silence
    </button>
  );
  const where = first?.entry.site ?? (live.status?.network && first?.entry.station);
  const standing = live.status?.alarms ?? [];
  const unanswered = live.state?.incidents.filter((each) => each.awaits_answer).length ?? 0;
  const waiting =
    unanswered > 0 &&
    `${counted(unanswered, "distress incident")} ${unanswered === 1 ? "waits" : "wait"} for an answer`;
  const silent = [waiting, ...standing.map((entry) => entry.summary)].filter(Boolean).join(". ");
  return (
    <div class="notices">
      {live.lostSince !== undefined && (
        <LinkLost since={live.lostSince + live.skewMs}>
          {alarms.linkAlarm && !first && silence}
        </LinkLost>
      )}
      {alarms.soundIsBlocked && (
        <div class="notice lost" role="alert">
          <strong>SOUND IS OFF</strong>
          <span>The browser is keeping this page silent, so alarms cannot be heard.</span>
          <button type="button">Turn sound on</button>
        </div>
      )}
      <div
        class={`notice ${first ? first.sound : waiting ? "unanswered" : silent ? "standing" : "calm"}`}
        role="alert"
      >
        {first ? (
          <>
            <strong>
              {/^(broadcast|navtex)_/.test(first.entry.event) ? "Broadcast" : HEADINGS[first.sound]}
            </strong>
            <span>
              {describe(first.entry).replace("EQUIPMENT ALARM: ", "")}
              {where && `, at ${where}`}
              {first.entry.late_s !== null &&
                `, ARRIVED ${elapsed(1000 * first.entry.late_s)} LATE`}
            </span>
            {first.entry.signal === "alarm" && <Player key={first.entry.id} entry={first.entry} />}
            {isText(first.entry) && <ReadButton message={first.entry} />}
            <b class="muted">Muted while the microphone is open</b>
            {others > 0 && <b>{others} more</b>}
            {unanswered > 0 && first.sound !== "distress" && <b>{unanswered} unanswered</b>}
            {silence}
          </>
        ) : (
          <span>{silent || "No alarm is sounding"}</span>
        )}
      </div>
    </div>
  );
}
