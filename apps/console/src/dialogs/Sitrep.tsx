// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { post, reasonOf } from "../api";
import { Check, Choice, Form, LongText, TextField } from "../forms";
import { useKept } from "../kept";
import { counted, sentence, titleOf } from "../text";
import type { Incident } from "../types";
import { useWatch } from "../watch";
import { Dialog } from "./Dialog";
import { useArmed } from "./Speak";

const PRIORITIES = ["distress", "urgency", "safety", "routine"];
const SHORT_FORM_ITEMS = 6;
const MOST_LETTERS_A_ROW = 100;
const LETTER_PX = 11;

interface Draft {
  sitrep_number: number;
  priority: string;
  to: string;
  items: { letter: string; key: string; title: string; text: string }[];
  text: string;
  outputs: number;
  revision: string;
}

/** The operator's words for each part, and the log's own that they replaced. */
type Edits = Record<string, { text: string; replaced: string } | undefined>;

interface ReadBackProps {
  route: string;
  draft: Draft;
  onApproved: () => void;
  onBack: () => void;
}

function Approval({ route, draft, onApproved, onBack }: ReadBackProps): JSX.Element {
  const { mayAct, show } = useWatch();
  const armed = useArmed();
  const [isApproved, setApproved] = useState(false);
  const top = useRef<HTMLPreElement>(null);
  useEffect(() => top.current?.focus(), [isApproved]);
  const approve = async () => {
    await post(route, { text: draft.text, revision: draft.revision });
    onApproved();
    setApproved(true);
  };
  const goes = counted(draft.outputs, "output");
  return (
    <>
      <pre class="telex" tabIndex={-1} ref={top}>
        {draft.text}
      </pre>
      {isApproved ? (
        <>
          <p class="good unprinted" role="status">
            SITREP {draft.sitrep_number} is in the log{goes && `, and on its way to ${goes}`}.
          </p>
          <div class="buttons">
            <button onClick={() => print()}>Print</button>
            <button onClick={() => show()}>Done</button>
          </div>
        </>
      ) : (
        <Form
          action="Approve"
          onSubmit={approve}
          disabled={!armed || !mayAct}
          beside={
            <button type="button" onClick={onBack}>
              Back
            </button>
          }
        >
          <p>
            It goes into the log and the printout{goes && `, and to ${goes}`}. Nothing is
            transmitted by radio.
          </p>
        </Form>
      )}
    </>
  );
}

/** How many letters fit on a row of a box, which changes when a phone is turned. */
function useLettersARow(): number {
  const [width, setWidth] = useState(innerWidth);
  useEffect(() => {
    const measure = () => setWidth(innerWidth);
    addEventListener("resize", measure);
    measure();
    return () => removeEventListener("resize", measure);
  }, []);
  return Math.min(width / LETTER_PX, MOST_LETTERS_A_ROW);
}

const rowsFor = (text: string, letters: number): number =>
  text.split("\n").reduce((rows, line) => rows + Math.floor(line.length / letters) + 1, 0);

export function Sitrep({ incident }: { incident: Incident }): JSX.Element {
  const route = `incidents/${incident.id}/sitreps`;
  const [edits, setEdits, forget] = useKept<Edits>(`${route}/${incident.sitreps}`, {});
  const [logged, setLogged] = useState<Draft>();
  const [fault, setFault] = useState("");
  const [final, setFinal] = useState<Draft>();
  const lettersARow = useLettersARow();
  const readLog = () =>
    post<Draft>(`${route}/draft`).then(setLogged, (error) => setFault(reasonOf(error)));
  useEffect(() => void readLog(), []);
  const readBack = async () => {
    const given = Object.entries(edits).map(([key, edit]) => [key, edit?.text]);
    const draft = await post<Draft>(`${route}/draft`, Object.fromEntries(given));
    await readLog();
    setFinal(draft);
  };

  const field = (key: string, own: string) => ({
    value: edits[key]?.text ?? own,
    onChange: (text: string) => setEdits({ ...edits, [key]: { text, replaced: own } }),
  });
  const short = field("short", "no");
  const overtaken = logged?.items.filter(
    ({ key, text }) => (edits[key]?.replaced ?? text) !== text,
  );
  const number = (final ?? logged)?.sitrep_number ?? incident.sitreps + 1;
  return (
    <Dialog title={`SITREP ${number} for ${titleOf(incident)}`} wide>
      {!logged && <p class={fault ? "caution" : ""}>{fault || "Reading the log…"}</p>}
      {overtaken?.map(({ key, letter, text }) => (
        <p key={key} class="caution unprinted">
          Since you edited item {letter}, the log has come to say: {text || "nothing"}
        </p>
      ))}
      {final && (
        <Approval
          route={route}
          draft={final}
          onApproved={forget}
          onBack={() => setFinal(undefined)}
        />
      )}
      {logged && !final && (
        <Form action="Read back" onSubmit={readBack}>
          <div class="side-by-side">
            <TextField label="To" {...field("to", logged.to)} />
            <Choice label="Priority" options={PRIORITIES} {...field("priority", logged.priority)} />
          </div>
          <Check
            label="Short form, A to F"
            value={short.value === "yes"}
            onChange={(value) => short.onChange(value ? "yes" : "no")}
          />
          {logged.items
            .slice(0, short.value === "yes" ? SHORT_FORM_ITEMS : undefined)
            .map((item) => (
              <LongText
                key={item.key}
                label={`${item.letter}. ${sentence(item.title.toLowerCase()).replace("rcc", "RCC")}`}
                rows={rowsFor(edits[item.key]?.text ?? item.text, lettersARow)}
                {...field(item.key, item.text)}
              />
            ))}
        </Form>
      )}
    </Dialog>
  );
}
