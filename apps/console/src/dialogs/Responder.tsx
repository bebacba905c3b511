// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAnswer } from "../answer";
import { post } from "../api";
import { Check, Choice, digitsOf, Form, TextField } from "../forms";
import { titleOf } from "../text";
import type { Incident, Responder, Vessel } from "../types";
import { useWatch } from "../watch";
import { Dialog } from "./Dialog";
import { POSITION_HINT, useReading } from "./position";
import { useUnfinished } from "./unfinished";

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

const isCasualtyOf = ({ mmsi, name }: Incident, unit: string): boolean =>
  mmsi === digitsOf(unit) || name?.localeCompare(unit.trim(), "en", { sensitivity: "base" }) === 0;

interface Props {
  incident: Incident;
  /** The one to change. */
  responder?: Responder;
  /** Or the ship to add. */
  vessel?: Vessel;
}

export function EditResponder({ incident, responder, vessel }: Props): JSX.Element {
  const { show, mayAct, state } = useWatch();
  const route = `incidents/${incident.id}/responders`;
  const [picked, setPicked] = useState(vessel);
  const before = {
    unit: responder?.unit ?? vessel?.mmsi ?? "",
    task: responder?.task ?? "",
    state: responder?.state ?? "proceeding",
    kind: responder?.kind ?? "vessel",
    coordinator: responder?.coordinator ?? false,
    position: "",
    speed_kn: "",
    eta: "",
  };
  const { typed, setTyped, edits, reminder, forget } = useUnfinished(
    `${route}/${before.unit}`,
    before,
  );
  const { unit } = typed;
  const { place, fault } = useReading(typed.position);
  const field = <Key extends keyof typeof typed>(key: Key) => ({
    value: typed[key],
    onChange: (value: (typeof typed)[Key]) => setTyped((old) => ({ ...old, [key]: value })),
  });
  // Only what has changed is sent, so that a colleague's change of the rest stands.
  const submit = async () => {
    await post(route, { unit, ...(!responder && { state: typed.state }), ...edits });
    forget();
    show();
  };
  const pick = (each: Vessel) => {
    setPicked(each);
    field("unit").onChange(each.mmsi);
    document.querySelector<HTMLElement>("dialog input[name=task]")?.focus();
  };
  const isChosenHere = !responder && !vessel;
  const isByAis = picked?.mmsi === unit;
  const ownDistress = state.incidents.find(
    (each) => each.state !== "cancelled" && isCasualtyOf(each, responder?.mmsi ?? unit),
  );
  return (
    <Dialog
      title={`${responder?.name ?? vessel?.name ?? vessel?.mmsi ?? "A responder"} for ${titleOf(incident)}`}
    >
      {reminder}
      <Form action={responder ? "Log the change" : "Add it"} onSubmit={submit} disabled={!mayAct}>
        {isChosenHere && (
          <TextField
            label="Vessel or aircraft"
            {...field("unit")}
            hint={
              isByAis
                ? `${picked.name ?? "It"} is followed by AIS`
                : "A name, or an MMSI for AIS to follow"
            }
            required
          />
        )}
        {ownDistress && <p class="caution">{titleOf(ownDistress)} is itself in distress.</p>}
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
