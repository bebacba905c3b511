// The small forms that add to an incident's record, and transmit nothing.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { post } from "../api";
import { Choice, Form, TextField, type Option } from "../forms";
import { titleOf } from "../text";
import type { Incident } from "../types";
import { useWatch } from "../watch";
import { Dialog } from "./Dialog";
import { Report } from "./Report";

interface Props {
  incident: Incident;
}

const OUTCOMES: Option[] = [
  ["", "Choose"],
  "rescued",
  "assisted",
  "false_alert",
  "handed_over",
  "not_found",
  "exercise",
  "other",
];

export function WriteNote({ incident }: Props): JSX.Element {
  const { show } = useWatch();
  const [text, setText] = useState("");
  return (
    <Dialog title={`Note on ${titleOf(incident)}`}>
      <Form
        action="Log the note"
        onSubmit={() => post(`incidents/${incident.id}/notes`, { text }).then(() => show())}
      >
        <TextField label="Note" value={text} onChange={setText} required />
      </Form>
    </Dialog>
  );
}

export function SetPhase({ incident }: Props): JSX.Element {
  const { show } = useWatch();
  const [phase, setPhase] = useState(incident.phase);
  return (
    <Dialog title={`Phase of ${titleOf(incident)}`}>
      <Form
        action="Declare it"
        onSubmit={() => post(`incidents/${incident.id}/phase`, { phase }).then(() => show())}
      >
        <Choice
          label="Phase"
          options={["uncertainty", "alert", "distress"]}
          value={phase}
          onChange={setPhase}
        />
      </Form>
    </Dialog>
  );
}

export function SetLead({ incident }: Props): JSX.Element {
  const { show, status } = useWatch();
  const [centre, setCentre] = useState(status.name);
  const others = status.network?.stations.filter((each) => each.role === "centre") ?? [];
  const options = [{ name: status.name, reachable: true }, ...others].map(
    ({ name, reachable }): Option => [name, reachable ? name : `${name} (unreachable)`],
  );
  return (
    <Dialog title={`Lead of ${titleOf(incident)}`}>
      <Form
        action={centre === status.name ? "Take the lead" : "Hand it over"}
        onSubmit={() => post(`incidents/${incident.id}/lead`, { centre }).then(() => show())}
      >
        <Choice label="Centre" options={options} value={centre} onChange={setCentre} />
      </Form>
    </Dialog>
  );
}

export function CloseIncident({ incident }: Props): JSX.Element {
  const { show } = useWatch();
  const [outcome, setOutcome] = useState("");
  const [text, setText] = useState("");
  const close = () =>
    post(`incidents/${incident.id}/close`, { outcome, text }).then(() =>
      show(<Report id={incident.id} />),
    );
  return (
    <Dialog title={`Close ${titleOf(incident)}`}>
      {incident.awaits_answer && <p class="caution">Nobody has answered this distress.</p>}
      {incident.beacons.some((each) => each.bursts && !each.cancellation) && (
        <p class="caution">If its beacon is still on, the next burst opens a new incident.</p>
      )}
      <Form action="Close the incident" onSubmit={close}>
        <Choice label="Outcome" options={OUTCOMES} value={outcome} onChange={setOutcome} required />
        <TextField label="Remark" value={text} onChange={setText} />
      </Form>
    </Dialog>
  );
}
