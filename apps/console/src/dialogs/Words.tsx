import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { announcementScripts, distressScripts, type Scripts } from "../phrases";
import { CHANNEL_70_HZ, titleOf } from "../text";
import type { Incident } from "../types";
import { current, useWatch } from "../watch";
import { Dialog } from "./Dialog";

export function useScripts(given?: Incident): Scripts {
  const { status, state, now } = useWatch();
  const incident = current(given, state) ?? given;
  return {
    ...(incident && distressScripts(incident, status, now)),
    ...announcementScripts(status, incident),
  };
}

interface ScriptProps {
  lines: string[];
  incident?: Incident;
  /** Of the call that the words follow. */
  frequencyHz?: number;
}

export function Script({
  lines,
  incident,
  frequencyHz = incident?.frequency_hz,
}: ScriptProps): JSX.Element {
  const channel =
    !frequencyHz || frequencyHz === CHANNEL_70_HZ
      ? "channel 16"
      : frequencyHz < 3e6
        ? "2182 kHz"
        : "the band's distress frequency";
  return (
    <section class="script" aria-label="Words to say">
      <h3>Say on {channel}</h3>
      {incident?.verified === false && (
        <p class="caution">This is from a damaged call, and may be wrong.</p>
      )}
      {lines.map((line, index) => (
        <p key={index}>
          {line
            .split(/(\[.*?\])/)
            .map((part, at) => (at % 2 === 1 ? <mark key={at}>{part}</mark> : part))}
        </p>
      ))}
    </section>
  );
}

export function Words({ incident }: { incident?: Incident }): JSX.Element {
  const scripts = useScripts(incident);
  const [purpose, setPurpose] = useState(incident ? "Acknowledge" : "Urgency");
  return (
    <Dialog title={incident ? `Words to say for ${titleOf(incident)}` : "Words to say"} wide>
      <div class="buttons tabs">
        {Object.keys(scripts).map((each) => (
          <button key={each} aria-pressed={each === purpose} onClick={() => setPurpose(each)}>
            {each}
          </button>
        ))}
      </div>
      <Script lines={scripts[purpose] ?? []} incident={incident} />
    </Dialog>
  );
}
