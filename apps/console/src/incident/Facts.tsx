import type { JSX } from "preact";
import { placeOf, rangeAndBearing, typedPosition } from "../geo";
import {
  accuracy,
  age,
  channelName,
  clockTime,
  counted,
  inWords,
  party,
  sentence,
  timeOfFix,
} from "../text";
import type { Incident, Reception, Status } from "../types";
import { useWatch } from "../watch";

/** Marks each digit that could not be read. */
export function Digits({ text }: { text: string }): JSX.Element {
  return (
    <>
      {text.split(/(\?+)/).map((part, index) =>
        index % 2 === 1 ? (
          <mark key={index} title="Could not be read">
            {part}
          </mark>
        ) : (
          part
        ),
      )}
    </>
  );
}

export function stateOf(incident: Incident): string {
  if (incident.state === "closed")
    return `Closed by ${incident.closed_by}: ${inWords(incident.outcome)}`;
  const isBeacon = incident.state === "reported" && incident.receptions.length > 0;
  if (isBeacon) return incident.has_news ? "BEACON HEARD, NOT ACTED ON" : "Beacon heard";
  if (incident.has_news) return "A NEW CALL, NOT ACTED ON";
  if (incident.state === "cancelled") return "Cancelled by the casualty";
  if (incident.alerted_since_acknowledgement) return "ALERTING AGAIN after its acknowledgement";
  if (incident.acknowledged_at) {
    const by = [
      incident.acknowledged_operator,
      party(incident.acknowledged_by, incident.acknowledged_by_name),
    ];
    return `Acknowledged at ${clockTime(incident.acknowledged_at)} by ${by.filter(Boolean).join(", ")}`;
  }
  if (incident.state === "reported") return `Reported by ${inWords(incident.source)}`;
  return incident.escalated ? "NOT ACKNOWLEDGED, OVERDUE" : "NOT ACKNOWLEDGED";
}

export function qualityOf({ site, cn0_dbhz: level, verified }: Reception): string {
  return `${site}${level === null ? "" : ` ${level.toFixed(0)} dB-Hz`}${verified ? "" : " (damaged)"}`;
}

/** From the site that hears it best, or else the nearest. */
function bearingOf(incident: Incident, { radios }: Status): string | undefined {
  const place = placeOf(incident);
  const courses = radios.flatMap((radio) => {
    const from = placeOf(radio);
    return from && place ? [{ site: radio.site, ...rangeAndBearing(from, place) }] : [];
  });
  const course =
    courses.find((each) => each.site === incident.receptions[0]?.site) ??
    courses.sort((one, other) => one.rangeNm - other.rangeNm)[0];
  return (
    course &&
    `${course.rangeNm.toFixed(1)} NM, ${String(course.bearingDeg).padStart(3, "0")}° from ${course.site}`
  );
}

export function Facts({ incident }: { incident: Incident }): JSX.Element {
  const { status, now } = useWatch();
  const {
    mmsi,
    full_position: position,
    acknowledge_from: from,
    acknowledge_until: until,
    receptions,
  } = incident;
  const fix = timeOfFix(incident);
  const byAis = position === null ? incident.ais?.last : undefined;
  const who = [
    incident.call_sign,
    incident.country_name,
    incident.type && incident.type !== "ship" && inWords(incident.type),
  ];
  const traffic = [
    counted(incident.alerts, "alert"),
    counted(incident.other_calls, "other distress call"),
    counted(incident.relays_heard, "relay"),
    counted(
      incident.beacons.reduce((sum, each) => sum + (each.bursts ?? 0), 0),
      "burst",
    ),
  ].filter(Boolean);
  return (
    <dl class="facts">
      <dt>Who</dt>
      <dd>
        <b>
          <Digits text={mmsi ?? "MMSI unknown"} />
        </b>
        {who.filter(Boolean).map((each) => ` · ${each}`)}
      </dd>
      {incident.beacons.length > 0 && (
        <>
          <dt>Beacon</dt>
          <dd>
            {incident.beacons.map((beacon) => (
              <div key={beacon.hex_id}>
                <b>{beacon.hex_id}</b> · {beacon.description}
                {beacon.last_heard && ` · last heard ${clockTime(beacon.last_heard)}`}
                {beacon.cancellation && <mark> Cancelled</mark>}
              </div>
            ))}
          </dd>
        </>
      )}
      <dt>What</dt>
      <dd>
        <b>{sentence(inWords(incident.nature))}</b> · {incident.phase} phase
        {incident.persons_on_board !== null && ` · ${incident.persons_on_board} aboard`}
        {incident.later_nature && (
          <div>
            <mark>A later call says:</mark> {inWords(incident.later_nature)}
          </div>
        )}
      </dd>
      <dt>Where</dt>
      <dd>
        <b>
          <Digits text={position ?? "Position unknown"} />
        </b>
        {incident.accuracy_m !== null && ` ${accuracy(incident.accuracy_m)}`}
        {incident.radar && <div>By radar: {incident.radar.text}</div>}
        <div>{bearingOf(incident, status)}</div>
        {position && (
          <div>
            {fix === undefined
              ? "Time of fix unknown"
              : `Fix at ${incident.utc}, ${age(now - fix)} old`}
          </div>
        )}
        {byAis && (
          <div>
            <mark>By AIS, not from the alert:</mark> {typedPosition(byAis)},{" "}
            {age(now - Date.parse(byAis.reported))} old
          </div>
        )}
      </dd>
      {receptions.length > 0 && (
        <>
          <dt>Heard</dt>
          <dd>
            {traffic.join(" and ") || "Traffic"} on{" "}
            {[...new Set(receptions.map((each) => channelName(each.frequency_hz)))].join(" and ")}
            <div>{receptions.map(qualityOf).join(" · ")}</div>
          </dd>
        </>
      )}
      {incident.parts.length > 0 && (
        <>
          <dt>Merged</dt>
          <dd>
            {incident.parts.map((part) => (
              <div key={part.id}>{part.summary}</div>
            ))}
          </dd>
        </>
      )}
      {from && until && (
        <>
          <dt>Answer</dt>
          <dd>
            Between {clockTime(from)} and {clockTime(until)}
          </dd>
        </>
      )}
      {status.network && incident.lead && (
        <>
          <dt>Lead</dt>
          <dd>{incident.lead}</dd>
        </>
      )}
    </dl>
  );
}
