// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import type { Dot } from "./marks";
import { STATES, SYMBOL_BOX, SYMBOLS } from "./symbols";

const ROWS: [string, Dot["symbol"], Dot["kind"], Dot["state"]?][] = [
  ["The ship's own call", "alert", "casualty"],
  ["A relay or a report", "report", "casualty"],
  ["A beacon", "beacon", "casualty"],
  ["Placed by AIS alone", "ais", "doubtful"],
  ["Unanswered", "alert", "casualty", "unanswered"],
  ["Cancelled", "alert", "casualty", "cancelled"],
  ["Unverified, or in dispute", "report", "doubtful"],
  ["A responding vessel", "ship", "responder"],
  ["A responding aircraft", "aircraft", "responder"],
  ["A ship nearby", "ship", "vessel"],
  ["A site", "site", "site"],
  ["A site that is down", "down", "down"],
  ["A place in a NAVTEX text", "text", "warning"],
];

export function Key(): JSX.Element {
  return (
    <div class="key">
      <ul>
        {ROWS.map(([text, symbol, kind, state]) => (
          <li key={text}>
            <svg viewBox={SYMBOL_BOX} aria-hidden="true">
              <path d={SYMBOLS[symbol]} class={`mark ${kind}`} />
              {state && <path d={STATES[state]} class={`state ${state}`} />}
            </svg>
            {text}
          </li>
        ))}
      </ul>
      <p>
        A pale mark is over 30 minutes old. A dashed circle shows how exact a position is, and a red
        line where the casualty has been.
      </p>
    </div>
  );
}
