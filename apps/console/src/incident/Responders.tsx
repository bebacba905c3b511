// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { Relay } from "../dialogs/Relay";
import { EditResponder } from "../dialogs/Responder";
import { linkToVessel } from "../page";
import { useSteady } from "../steady";
import { age, bearing, hoursAndMinutes, inWords } from "../text";
import type { Incident, Responder } from "../types";
import { useWatch } from "../watch";

const NEAREST_SHOWN = 5;

// A ship under way reports at least every three minutes.
const OLD_REPORT_MS = 4 * 60_000;

function etaOf({ eta }: Responder, now: number): string | false {
  if (eta === null) return false;
  const left = Date.parse(eta) - now;
  return `ETA ${hoursAndMinutes(eta)}, ${left >= 0 ? `in ${age(left)}` : `${age(-left)} late`}`;
}

/** How far it has to go, and on whose word. */
function progressOf(responder: Responder, now: number): string {
  const { range_nm: miles, reported, speed_kn: knots } = responder;
  const old = reported !== null ? now - Date.parse(reported) : 0;
  return [
    miles !== null &&
      `${miles.toFixed(1)} NM to go, bearing ${bearing(responder.bearing_deg ?? 0)}`,
    knots !== null && `${knots.toFixed(0)} kn`,
    responder.closing === false && responder.state === "proceeding" && "NOT CLOSING",
    etaOf(responder, now),
    reported !== null && !responder.by_ais && `placed by hand at ${hoursAndMinutes(reported)}`,
    responder.by_ais && old > OLD_REPORT_MS && `AIS ${age(old)} old`,
  ]
    .filter(Boolean)
    .join(" · ");
}

interface Props {
  incident: Incident;
  /** In a report there is nothing to change, and nothing on its way. */
  isRecord?: boolean;
}

export function Responders({ incident, isRecord }: Props): JSX.Element | null {
  const { now, mayAct, session, show } = useWatch();
  if (incident.responders.length === 0) return null;
  return (
    <section aria-label="Responders">
      <h3>Responders{incident.coordinator === null && ", with no on-scene co-ordinator"}</h3>
      <ul class="responders">
        {incident.responders.map((responder) => (
          <li key={responder.unit} class={responder.state}>
            <p>
              <b>{responder.name}</b> <span class="tag">{inWords(responder.state)}</span>{" "}
              {responder.coordinator && <span class="tag active">on-scene co-ordinator</span>}
            </p>
            {session.role === "operator" && !isRecord && (
              <button
                class="quiet"
                disabled={!mayAct}
                aria-label={`Update ${responder.name}`}
                onClick={() => show(<EditResponder incident={incident} responder={responder} />)}
              >
                Update…
              </button>
            )}
            <p>{responder.task}</p>
            {responder.state !== "released" && !isRecord && (
              <small>{progressOf(responder, now)}</small>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}

const isBusy = (responder: Responder, mmsi: string): boolean =>
  responder.mmsi === mmsi && responder.state !== "released";

export function NearestVessels({ incident }: { incident: Incident }): JSX.Element | null {
  const { mayAct, session, state, show } = useWatch();
  const isTasked = (mmsi: string) =>
    state.incidents.some(({ responders }) => responders.some((each) => isBusy(each, mmsi)));
  const free = (incident.ais?.nearest ?? []).filter(
    ({ mmsi }) => !incident.responders.some((each) => isBusy(each, mmsi)),
  );
  const [rows, list] = useSteady(free.slice(0, NEAREST_SHOWN), (vessel) => vessel.mmsi);
  if (rows.length === 0) return null;
  return (
    <section>
      <h3>Nearest ships</h3>
      <ul class="vessels" aria-label="Nearest ships" ref={list}>
        {rows.map(({ key: mmsi, item: vessel, isGone }) => (
          <li key={mmsi}>
            <span>
              <a href={linkToVessel(mmsi)}>{vessel.name ?? mmsi}</a>, {vessel.range_nm?.toFixed(1)}{" "}
              NM off {isTasked(mmsi) && <mark>already tasked</mark>}
            </span>
            {session.role === "operator" && (
              <>
                <button
                  class="quiet"
                  disabled={!mayAct || isGone}
                  aria-label={`Task ${vessel.name ?? mmsi}`}
                  onClick={() => show(<EditResponder incident={incident} vessel={vessel} />)}
                >
                  Task…
                </button>
                <button
                  class="quiet"
                  disabled={!mayAct || isGone}
                  hidden={!incident.may_be_relayed}
                  aria-label={`Relay to ${vessel.name ?? mmsi}`}
                  onClick={() => show(<Relay incident={incident} ship={mmsi} />)}
                >
                  Relay…
                </button>
              </>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
