import type { JSX } from "preact";
import { Reply } from "../dialogs/Compose";
import { clockTime, describe, inWords, positionOf } from "../text";
import { useWatch } from "../watch";

const SENT_SHOWN = 5;

export function Calls(): JSX.Element | null {
  const { state, mayAct, show, session } = useWatch();
  const sent = state.sent.slice(-SENT_SHOWN).reverse();
  if (state.waiting.length + sent.length === 0) return null;
  const isPressing = (call: { category?: string }) =>
    Number(call.category === "distress" || call.category === "urgency");
  const waiting = [...state.waiting]
    .reverse()
    .sort((one, other) => isPressing(other) - isPressing(one));
  return (
    <section class="panel calls" aria-label="Calls">
      <div class="heading">
        <h2>Calls</h2>
        <span>{waiting.length} waiting for us</span>
      </div>
      <ul class="scroll" tabIndex={0}>
        {waiting.map((call) => (
          <li key={call.id}>
            <time>{clockTime(call.time)}</time>
            <span>
              {describe({ ...call, to: undefined })}
              {call.repeats > 0 && `, ${call.repeats + 1} times`}
            </span>
            {session.role === "operator" && (
              <button disabled={!mayAct} onClick={() => show(<Reply call={call} />)}>
                Reply…
              </button>
            )}
          </li>
        ))}
        {sent.map((call) => (
          <li key={call.id} class="ours">
            <time>{clockTime(call.time)}</time>
            <span>
              {describe({ ...call, from: undefined })}:{" "}
              {call.answer ? (
                [inWords(call.answer.kind), positionOf(call.answer), call.answer.receive_channel]
                  .filter(Boolean)
                  .join(", ")
              ) : (
                <b>not answered</b>
              )}
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}
