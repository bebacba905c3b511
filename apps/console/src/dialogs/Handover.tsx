// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAnswer } from "../answer";
import { ApiError, post } from "../api";
import { Form, TextField } from "../forms";
import { dateAndTime } from "../text";
import { useWatch } from "../watch";
import { Dialog } from "./Dialog";

interface Page {
  time: string;
  revision: string;
  sections: { title: string; items: string[][] }[];
  last: { time: string; operator: string; text: string } | null;
}

function Sections({ page }: { page: Page }): JSX.Element {
  const { status } = useWatch();
  return (
    <article class="handover">
      <p>
        {status.name} at {dateAndTime(page.time)} UTC.
        {page.last &&
          ` ${page.last.operator} took over at ${dateAndTime(page.last.time)} UTC. ${page.last.text}`}
      </p>
      {page.sections.map(({ title, items }) => (
        <section key={title} aria-label={title}>
          <h3>
            {title}: {items.length || "none"}
          </h3>
          <ul>
            {items.map(([first, ...details], index) => (
              <li key={index}>
                <b>{first}</b>
                {details.map((line) => (
                  <p key={line}>{line}</p>
                ))}
              </li>
            ))}
          </ul>
        </section>
      ))}
    </article>
  );
}

/** The relief logs in as they sign, so the screen is never without its alarms. */
export function Handover({ onRelieved }: { onRelieved: () => void }): JSX.Element {
  const { session, mayAct, show } = useWatch();
  const [offGoing] = useState(session.name);
  const [readings, setReadings] = useState(0);
  const [page, meanwhile] = useAnswer<Page>("handover", {}, { version: readings, everyMs: 0 });
  const [typed, setTyped] = useState({ name: "", password: "", text: "" });
  const field = (key: keyof typeof typed) => ({
    value: typed[key],
    onChange: (value: string) => setTyped((old) => ({ ...old, [key]: value })),
  });
  const name = typed.name.trim();
  const sign = async () => {
    if (name !== session.name) {
      await post("session", { name, password: typed.password });
      onRelieved();
    }
    try {
      const relieved = name === offGoing ? (page?.last?.operator ?? "") : offGoing;
      await post("handover", { relieved, text: typed.text, revision: page?.revision });
    } catch (error) {
      if (error instanceof ApiError && error.status === 409) setReadings(readings + 1);
      throw error;
    }
    show();
  };
  const printIt = (
    <button type="button" onClick={() => print()}>
      Print
    </button>
  );
  return (
    <Dialog title="Handing over the watch" wide isForReading>
      {meanwhile}
      {page && <Sections page={page} />}
      {page && session.role !== "operator" && <div class="buttons">{printIt}</div>}
      {page && session.role === "operator" && (
        <Form action="Sign, and take the watch" onSubmit={sign} disabled={!mayAct} beside={printIt}>
          <div class="side-by-side">
            <TextField label="Relief's name" required {...field("name")} />
            <TextField
              label="Relief's password"
              type="password"
              required={name !== session.name}
              hint="Not needed if the relief is already logged in here"
              {...field("password")}
            />
          </div>
          <TextField label="Remark" {...field("text")} />
        </Form>
      )}
    </Dialog>
  );
}
