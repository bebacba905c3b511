// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { CloseIncident, CountPersons, SetLead, SetPhase, WriteNote } from "../dialogs/Actions";
import { Merge } from "../dialogs/Merge";
import { Particulars } from "../dialogs/Particulars";
import { ReadBack } from "../dialogs/ReadBack";
import { Relay } from "../dialogs/Relay";
import { Report } from "../dialogs/Report";
import { EditResponder } from "../dialogs/Responder";
import { Sitrep } from "../dialogs/Sitrep";
import { Words } from "../dialogs/Words";
import { Navtex } from "../navtex/Navtex";
import { NewMessage } from "../navtex/NewMessage";
import { desksOf } from "../navtex/texts";
import { useShortcut } from "../shortcut";
import { titleOf } from "../text";
import type { Incident } from "../types";
import { useWatch } from "../watch";
import { isSitrepDue } from "./selection";

/** A button that does not apply keeps its place, so that the others stay where the hand expects. */
export function Actions({ incident }: { incident: Incident }): JSX.Element {
  const { mayAct, show, session, state, status, now } = useWatch();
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

  const button = (text: string, dialog: JSX.Element, classes = "", isOffered = true) => (
    <button class={classes} disabled={!mayAct || !isOffered} onClick={act(dialog)}>
      {text}…
    </button>
  );
  const onAir = incident.may_be_relayed ? "" : "absent";
  const words = (
    <button class={onAir} onClick={() => show(<Words incident={incident} />)}>
      Words to say
    </button>
  );
  const report = (classes: string) => (
    <button class={classes} onClick={() => show(<Report id={incident.id} />)}>
      Report
    </button>
  );
  if (session.role !== "operator")
    return (
      <div class="actions">
        <div>
          {words}
          {report("")}
        </div>
      </div>
    );
  const navtex = <NewMessage incident={incident} onDone={() => show(<Navtex />)} />;
  const mayMerge = state.incidents.length > 1 || incident.parts.length > 0;
  return (
    <div class="actions">
      <div class="on-air">
        <button
          class={incident.awaits_answer && mayAcknowledge ? "primary" : ""}
          disabled={!mayAct || !mayAcknowledge}
          aria-keyshortcuts="Alt+A"
          onClick={acknowledge}
        >
          Acknowledge…
        </button>
        <button
          class={onAir}
          disabled={!mayAct || !incident.verified}
          aria-keyshortcuts="Alt+R"
          onClick={relay}
        >
          Relay…
        </button>
        {words}
      </div>
      <div>
        {button("Responder", <EditResponder incident={incident} />)}
        {button("Persons", <CountPersons incident={incident} />)}
        {button("Note", <WriteNote incident={incident} />)}
        {button("SITREP", <Sitrep incident={incident} />, isSitrepDue(incident, now) ? "due" : "")}
      </div>
      <div class="lesser">
        {desksOf(status).length > 0 && button("NAVTEX", navtex, `quiet ${onAir}`)}
        {button("Correct", <Particulars incident={incident} />, "quiet")}
        {button("Phase", <SetPhase incident={incident} />, "quiet")}
        {button("Merge", <Merge incident={incident} />, "quiet", mayMerge)}
        {status.network && button("Lead", <SetLead incident={incident} />, "quiet")}
        {report("quiet")}
        {button("Close", <CloseIncident incident={incident} />, "quiet")}
      </div>
    </div>
  );
}
