// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { Results } from "../dialogs/ReadBack";
import { Report } from "../dialogs/Report";
import { useAnchor } from "../steady";
import { clockTime, elapsed, inWords, titleOf } from "../text";
import type { Incident } from "../types";
import { useWatch } from "../watch";
import { Actions } from "./Actions";
import { Digits, Facts, stateOf } from "./Facts";
import { NearestVessels, Responders } from "./Responders";

const ORDERS_SHOWN = 4;
const LABEL = "Incident being worked";

function Cautions({ incident }: { incident: Incident }): JSX.Element {
  const cautions = [
    incident.covert &&
      "Covert ship security alert: do not call or relay. Tell the flag state's authority.",
    !incident.verified &&
      "Damaged call: any field may be wrong. Answer by voice, or wait for a repeat.",
    incident.late_s !== null && `This alert arrived ${elapsed(1000 * incident.late_s)} late.`,
  ];
  return (
    <>
      {cautions.filter(Boolean).map((text) => (
        <p key={text} class="caution">
          {text}
        </p>
      ))}
    </>
  );
}

function Notes({ incident }: { incident: Incident }): JSX.Element | null {
  const { latest_notes: notes } = incident;
  if (notes.length === 0) return null;
  return (
    <section aria-label="Notes">
      <h3>Notes{incident.notes > notes.length && `, the last ${notes.length}`}</h3>
      <ul class="notes">
        {[...notes].reverse().map((note) => (
          <li key={note.time}>
            <small>
              {clockTime(note.time)} {note.operator}
            </small>{" "}
            {note.correction && <mark>Correction:</mark>} {note.text}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The buttons stand above all that can grow, and never scroll away. */
export function Card({ incident }: { incident: Incident }): JSX.Element {
  const { now, state } = useWatch();
  const pane = useAnchor();
  const orders = state.transmissions
    .filter((each) => each.incident === incident.id)
    .slice(-ORDERS_SHOWN);
  return (
    <section class={`panel card ${incident.awaits_answer ? "waiting" : ""}`} aria-label={LABEL}>
      <div class="title">
        <h2 title={titleOf(incident)}>
          <Digits text={titleOf(incident)} />
        </h2>
        <span class="since" title="Since the first alert">
          {elapsed(now - Date.parse(incident.opened))}
        </span>
        <p class="state" title={stateOf(incident)}>
          {stateOf(incident)}
        </p>
      </div>
      <Actions incident={incident} />
      <div class="scroll" tabIndex={0} ref={pane}>
        <div class="detail">
          <Cautions incident={incident} />
          <Facts incident={incident} isLinked />
          <Responders incident={incident} />
          <Notes incident={incident} />
          <Results
            results={orders.map((order) => ({
              ...order,
              what: inWords(order.call.kind?.replace("distress_", "")).replace(
                /^ack$/,
                "acknowledgement",
              ),
            }))}
          />
          <NearestVessels incident={incident} />
        </div>
      </div>
    </section>
  );
}

export function NoCard({ closed }: { closed?: Incident }): JSX.Element {
  const { state, show } = useWatch();
  return (
    <section class="panel card" aria-label={LABEL}>
      {closed ? (
        <p class="empty" role="status">
          {titleOf(closed)} has been closed.{" "}
          <button onClick={() => show(<Report id={closed.id} />)}>Report</button>
        </p>
      ) : (
        <p class="empty">
          {state.incidents.length > 0
            ? "Choose an incident from the list."
            : "The next distress will be shown here."}
        </p>
      )}
    </section>
  );
}
