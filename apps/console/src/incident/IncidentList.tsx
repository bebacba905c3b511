import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { CloseIncident, SetLead, SetPhase, WriteNote } from "../dialogs/Actions";
import { Merge } from "../dialogs/Merge";
import { Particulars } from "../dialogs/Particulars";
import { ReadBack, Results } from "../dialogs/ReadBack";
import { Relay } from "../dialogs/Relay";
import { ClosedIncidents, Report } from "../dialogs/Report";
import { Words } from "../dialogs/Words";
import { Navtex } from "../navtex/Navtex";
import { NewMessage } from "../navtex/NewMessage";
import { desksOf } from "../navtex/texts";
import { useShortcut } from "../shortcut";
import { elapsed, inWords, titleOf } from "../text";
import type { Incident } from "../types";
import { useWatch } from "../watch";
import { Digits, Facts, stateOf } from "./Facts";

/** Those that nobody has answered come first, and of them the one that has waited longest. */
export function inOrder(incidents: Incident[]): Incident[] {
  const waiting = incidents.filter((each) => each.awaits_answer);
  return [...waiting, ...incidents.filter((each) => !each.awaits_answer).reverse()];
}

function Actions({ incident }: { incident: Incident }): JSX.Element {
  const { mayAct, show, session, state, status } = useWatch();
  const mayAcknowledge = incident.alerts > 0 && incident.verified;
  const act = (dialog: JSX.Element) => () =>
    mayAct && !document.querySelector("dialog[open]") && show(dialog);
  const acknowledge = act(
    <ReadBack
      title={`Acknowledge ${titleOf(incident)}`}
      route={`incidents/${incident.id}/ack`}
      incident={incident}
      script="Acknowledge"
    />,
  );
  const relay = act(<Relay incident={incident} />);
  useShortcut("A", () => mayAcknowledge && acknowledge());
  useShortcut("R", () => incident.may_be_relayed && relay());

  const button = (text: string, dialog: JSX.Element) => (
    <button class="quiet" disabled={!mayAct} onClick={act(dialog)}>
      {text}…
    </button>
  );
  const isOperator = session.role === "operator";
  return (
    <>
      <div class="buttons">
        {isOperator && incident.alerts > 0 && (
          <button
            class={incident.awaits_answer ? "primary" : ""}
            disabled={!mayAct || !mayAcknowledge}
            aria-keyshortcuts="Alt+A"
            onClick={acknowledge}
          >
            Acknowledge…
          </button>
        )}
        {isOperator && incident.may_be_relayed && (
          <button
            disabled={!mayAct || !incident.verified}
            aria-keyshortcuts="Alt+R"
            onClick={relay}
          >
            Relay…
          </button>
        )}
        {incident.may_be_relayed && (
          <button onClick={() => show(<Words incident={incident} />)}>Words to say</button>
        )}
      </div>
      <div class="buttons lesser">
        {isOperator &&
          incident.may_be_relayed &&
          desksOf(status).length > 0 &&
          button("NAVTEX", <NewMessage incident={incident} onDone={() => show(<Navtex />)} />)}
        {isOperator && button("Note", <WriteNote incident={incident} />)}
        {isOperator && button("Correct", <Particulars incident={incident} />)}
        {isOperator && button("Phase", <SetPhase incident={incident} />)}
        {isOperator &&
          (state.incidents.length > 1 || incident.parts.length > 0) &&
          button("Merge", <Merge incident={incident} />)}
        {isOperator && status.network && button("Lead", <SetLead incident={incident} />)}
        <button class="quiet" onClick={() => show(<Report id={incident.id} />)}>
          Report
        </button>
        {isOperator && button("Close", <CloseIncident incident={incident} />)}
      </div>
    </>
  );
}

function NearestVessels({ incident }: { incident: Incident }): JSX.Element | null {
  const { mayAct, show } = useWatch();
  if (!incident.ais?.nearest.length) return null;
  return (
    <ul class="vessels" aria-label="Nearest vessels">
      {incident.ais.nearest.slice(0, 5).map((vessel) => (
        <li key={vessel.mmsi}>
          <span>
            {vessel.name ?? vessel.mmsi}, {vessel.range_nm?.toFixed(1)} NM off
          </span>
          <button
            class="quiet"
            disabled={!mayAct}
            hidden={!incident.may_be_relayed}
            aria-label={`Relay to ${vessel.name ?? vessel.mmsi}`}
            onClick={() => show(<Relay incident={incident} ship={vessel.mmsi} />)}
          >
            Relay…
          </button>
        </li>
      ))}
    </ul>
  );
}

function Card({ incident, isOpen }: { incident: Incident; isOpen: boolean }): JSX.Element {
  const { now, select, state } = useWatch();
  const element = useRef<HTMLLIElement>(null);
  useEffect(() => {
    const list = element.current?.parentElement;
    if (!isOpen || !list) return;
    // Also when a banner or a turn of the screen takes room from the list.
    const resizing = new ResizeObserver(() =>
      element.current?.scrollIntoView({ block: "nearest" }),
    );
    resizing.observe(list);
    return () => resizing.disconnect();
  }, [isOpen, incident.awaits_answer]);
  const orders = state.transmissions.filter((each) => each.incident === incident.id).slice(-4);
  return (
    <li
      ref={element}
      class={`incident ${incident.awaits_answer ? "waiting" : ""} ${isOpen ? "open" : ""}`}
    >
      <h3>
        <button aria-expanded={isOpen} onClick={() => select(incident)}>
          <span class="name">
            <Digits text={titleOf(incident)} />
          </span>
          <span class="since" title="Since the first alert">
            {elapsed(now - Date.parse(incident.opened))}
          </span>
          <span class="state">
            {!isOpen && `${inWords(incident.nature)} · `}
            {stateOf(incident)}
          </span>
        </button>
      </h3>
      {isOpen && (
        <div class="detail">
          {incident.covert && (
            <p class="caution">
              Covert ship security alert: do not call or relay. Tell the flag state's authority.
            </p>
          )}
          {!incident.verified && (
            <p class="caution">
              Damaged call: any field may be wrong. Answer by voice, or wait for a repeat.
            </p>
          )}
          {incident.late_s !== null && (
            <p class="caution">This alert arrived {elapsed(1000 * incident.late_s)} late.</p>
          )}
          <Facts incident={incident} />
          <Actions incident={incident} />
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
      )}
    </li>
  );
}

export function Incidents({ selected }: { selected?: Incident }): JSX.Element {
  const { state, show } = useWatch();
  const waiting = state.incidents.filter((each) => each.awaits_answer).length;
  return (
    <section class="panel incidents" aria-label="Incidents">
      <div class="heading">
        <h2>Incidents</h2>
        {state.incidents.length > 0 && <span>{state.incidents.length} open</span>}
        {waiting > 0 && <span class="tag distress">{waiting} unanswered</span>}
        <button class="quiet" onClick={() => show(<ClosedIncidents />)}>
          Closed
        </button>
      </div>
      {state.incidents.length === 0 ? (
        <p class="empty">No open incident</p>
      ) : (
        <ul class="scroll">
          {inOrder(state.incidents).map((incident) => (
            <Card key={incident.id} incident={incident} isOpen={incident === selected} />
          ))}
        </ul>
      )}
    </section>
  );
}
