// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAnswer } from "../answer";
import { post } from "../api";
import { Check, Choice, Form, TextField } from "../forms";
import { titleOf } from "../text";
import type { Incident, Responder, Vessel } from "../types";
import { useWatch } from "../watch";
import { Dialog } from "./Dialog";
import { POSITION_HINT, useReading } from "./position";

const STATES = ["alerted", "standing_by", "proceeding", "on_scene", "returning", "released"];
const KINDS = ["vessel", "aircraft", "other"];
const MATCHES_SHOWN = 3;

interface MatchesProps {
  text: string;
  incident: Incident;
  onPick: (vessel: Vessel) => void;
}

function Matches({ text, incident, onPick }: MatchesProps): JSX.Element {
  const [found] = useAnswer<{ vessels: Vessel[] }>("vessels", { text, incident: incident.id });
  const vessels = found?.vessels.filter((each) => each.mmsi !== incident.mmsi) ?? [];
  return (
    <>
      {vessels.slice(0, MATCHES_SHOWN).map((vessel) => (
        <button key={vessel.mmsi} type="button" class="quiet" onClick={() => onPick(vessel)}>
          Use {vessel.name} {vessel.mmsi}
          {vessel.range_nm !== undefined && `, ${vessel.range_nm.toFixed(1)} NM off`}
        </button>
      ))}
    </>
  );
}

interface Props {
  incident: Incident;
  /** The one to change. */
  responder?: Responder;
  /** Or the ship to add. */
  vessel?: Vessel;
}

export function EditResponder({ incident, responder, vessel }: Props): JSX.Element {
  const { show, mayAct } = useWatch();
  const [picked, setPicked] = useState(vessel);
  const [unit, setUnit] = useState(responder?.unit ?? vessel?.mmsi ?? "");
  const before = {
    task: responder?.task ?? "",
    state: responder?.state ?? "proceeding",
    kind: responder?.kind ?? "vessel",
    coordinator: responder?.coordinator ?? false,
    position: "",
    speed_kn: "",
    eta: "",
  };
  const [typed, setTyped] = useState(before);
  const { place, fault } = useReading(typed.position);
  const field = <Key extends keyof typeof typed>(key: Key) => ({
    value: typed[key],
    onChange: (value: (typeof typed)[Key]) => setTyped((old) => ({ ...old, [key]: value })),
  });
  // Only what has changed is sent, so that a colleague's change of the rest stands.
  const submit = () => {
    const changed = Object.entries(typed).filter(
      ([key, value]) => value !== before[key as keyof typeof before],
    );
    const state = !responder && { state: typed.state };
    const fields = { unit, ...state, ...Object.fromEntries(changed) };
    return post(`incidents/${incident.id}/responders`, fields).then(() => show());
  };
  const pick = (each: Vessel) => {
    setPicked(each);
    setUnit(each.mmsi);
    document.querySelector<HTMLElement>("dialog input[name=task]")?.focus();
  };
  const isChosenHere = !responder && !vessel;
  const isByAis = picked?.mmsi === unit;
  return (
    <Dialog
      title={`${responder?.name ?? vessel?.name ?? vessel?.mmsi ?? "A responder"} for ${titleOf(incident)}`}
    >
      <Form action={responder ? "Log the change" : "Add it"} onSubmit={submit} disabled={!mayAct}>
        {isChosenHere && (
          <TextField
            label="Vessel or aircraft"
            value={unit}
            onChange={setUnit}
            hint={
              isByAis
                ? `${picked.name ?? "It"} is followed by AIS`
                : "A name, or an MMSI for AIS to follow"
            }
            required
          />
        )}
        {isChosenHere && incident.ais && (
          <div class="matches">
            {!isByAis && <Matches text={unit.trim()} incident={incident} onPick={pick} />}
          </div>
        )}
        <TextField label="Task" name="task" {...field("task")} />
        <div class="side-by-side">
          <Choice label="State" options={STATES} {...field("state")} />
          <Choice label="Kind" options={KINDS} {...field("kind")} />
        </div>
        <Check label="On-scene co-ordinator" {...field("coordinator")} />
        <TextField
          label="Position now, if AIS does not say"
          hint={fault ?? (place ? `Taken as ${place.full_position}` : POSITION_HINT)}
          {...field("position")}
        />
        <div class="side-by-side">
          <TextField
            label="Speed, knots"
            inputMode="decimal"
            hint="For its ETA"
            {...field("speed_kn")}
          />
          <TextField label="Or its own ETA" hint="As 0752, or 25 min" {...field("eta")} />
        </div>
      </Form>
    </Dialog>
  );
}
