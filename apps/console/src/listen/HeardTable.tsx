// SPDX-License-Identifier: GPL-3.0-or-later
import type { ComponentChild, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Asking } from "../answer";
import { TextField } from "../forms";
import { ReadButton } from "../navtex/Received";
import { isText } from "../navtex/texts";
import { linkToVessel } from "../page";
import { Player } from "../panels/Entries";
import { bearing, channelName, dateAndTime, describe, inWords } from "../text";
import { senderOf, type Heard, type HeardView } from "./heard";

const ROWS_A_STEP = 100;

interface Column {
  title: string;
  value: (entry: Heard) => string | number | null | undefined;
  cell?: (entry: Heard) => ComponentChild;
}

function Sender({ entry }: { entry: Heard }): JSX.Element {
  const mmsi = entry.from ?? entry.mmsi ?? "";
  const name = senderOf(entry);
  return /^\d{9}$/.test(mmsi) ? <a href={linkToVessel(mmsi)}>{name}</a> : <>{name}</>;
}

const COLUMNS: Column[] = [
  { title: "UTC", value: (entry) => entry.time, cell: (entry) => dateAndTime(entry.time) },
  { title: "From", value: senderOf, cell: (entry) => <Sender entry={entry} /> },
  {
    title: "What",
    value: (entry) => describe({ ...entry, from: undefined }),
    cell: (entry) => (
      <>
        {describe({ ...entry, from: undefined })}{" "}
        {isText(entry) && <ReadButton message={entry} isQuiet />}
        {entry.recording === "voice" && <Player entry={entry} />}
      </>
    ),
  },
  { title: "Service", value: (entry) => inWords(entry.service) },
  { title: "Site", value: (entry) => entry.site },
  {
    title: "Channel",
    value: (entry) => entry.frequency_hz,
    cell: ({ frequency_hz: hz }) => hz !== null && channelName(hz),
  },
  {
    title: "C/N0",
    value: (entry) => entry.cn0_dbhz,
    cell: ({ cn0_dbhz: level }) => typeof level === "number" && `${level.toFixed(0)} dB-Hz`,
  },
  {
    title: "Range",
    value: (entry) => entry.range_nm,
    cell: ({ range_nm: miles }) => miles !== null && `${miles.toFixed(1)} NM`,
  },
  {
    title: "Bearing",
    value: (entry) => entry.bearing_deg,
    cell: ({ bearing_deg: degrees }) => degrees !== null && bearing(degrees),
  },
];

const collator = new Intl.Collator("en", { numeric: true });

/** Rows with nothing in the column come last, either way. */
function sorted(entries: Heard[], column: Column | undefined, sign: number): Heard[] {
  const keyed = entries.map((entry) => ({ entry, key: column?.value(entry) ?? "" }));
  keyed.sort(({ key: one }, { key: other }) => {
    if (one === "" || other === "") return Number(one === "") - Number(other === "");
    const isNumber = typeof one === "number" && typeof other === "number";
    return sign * (isNumber ? one - other : collator.compare(String(one), String(other)));
  });
  return keyed.map(({ entry }) => entry);
}

interface Props {
  view: HeardView;
  onOlder: () => void;
}

export function HeardTable({ view, onOlder }: Props): JSX.Element {
  const [order, setOrder] = useState({ by: 0, sign: -1 });
  const [search, setSearch] = useState("");
  const [most, setMost] = useState(ROWS_A_STEP);
  const rows = useMemo(() => {
    const wanted = search.trim().toLowerCase();
    const textOf = (entry: Heard) =>
      `${entry.service} ${entry.site} ${senderOf(entry)} ${describe(entry)}`.toLowerCase();
    const found = view.entries.filter((entry) => !wanted || textOf(entry).includes(wanted));
    return sorted(found, COLUMNS[order.by], order.sign);
  }, [view.entries, order, search]);
  const body = useMemo(
    () =>
      rows.slice(0, most).map((entry) => (
        <tr key={entry.id} class={entry.incident && !entry.recording ? "distress" : ""}>
          {COLUMNS.map(({ title, value, cell = value }) => (
            <td key={title} class={title === "What" ? "what" : ""}>
              {cell(entry)}
            </td>
          ))}
        </tr>
      )),
    [rows, most],
  );
  const sortBy = (by: number) => setOrder({ by, sign: by === order.by ? -order.sign : 1 });
  const way = order.sign > 0 ? "ascending" : "descending";
  return (
    <section class="panel heard" aria-label="Heard">
      <div class="heading">
        <h2>Heard</h2>
        <span>
          {rows.length}
          {!view.complete && ` of the latest ${view.entries.length}`}
        </span>
        <TextField label="Search" type="search" value={search} onChange={setSearch} />
      </div>
      {view.fault && <p class="caution">{view.fault}</p>}
      <div class="scroll" tabIndex={0}>
        <table class="entries">
          <thead>
            <tr>
              {COLUMNS.map(({ title }, index) => (
                <th key={title} aria-sort={index === order.by ? way : undefined}>
                  <button class="quiet" onClick={() => sortBy(index)}>
                    {title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>{body}</tbody>
        </table>
      </div>
      {view.isUnread && <Asking />}
      {rows.length === 0 && !view.fault && !view.isUnread && (
        <p class="empty">{search.trim() ? "Nothing matches" : "Nothing has been heard"}</p>
      )}
      {(rows.length > most || !view.complete) && (
        <button class="quiet" onClick={() => (rows.length > most ? setMost(2 * most) : onOlder())}>
          {rows.length > most ? "Show more" : "Read older ones"}
        </button>
      )}
    </section>
  );
}
