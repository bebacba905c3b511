// SPDX-License-Identifier: GPL-3.0-or-later
import type { ComponentChildren, JSX } from "preact";
import { channelName, dateAndTime, hoursAndMinutes } from "../text";
import { multiples, stepFor } from "./scales";

const HOUR_MS = 3_600_000;
const TIME_STEPS_MS = [1, 2, 5, 15, 30, 60, 180, 360, 720, 1440, 2880, 10_080].map(
  (minutes) => minutes * 60_000,
);
const BOX = { width: 320, height: 170, left: 36, top: 8, right: 14, bottom: 20 };
const SECTOR_DEG = 10;

// As many as the style sheet has colours for.
const SERIES = 6;

export interface Signal {
  time: string;
  site: string | null;
  cn0_dbhz: number;
}

export interface Statistics {
  hours: { time: string; calls: number; messages: number }[];
  signals: Signal[];
  reach: { bearing_deg: number; range_nm: number; count: number }[];
  noise: { site: string; frequency_hz: number; points: { time: string; dbfs: number }[] }[];
  complete: boolean;
}

export interface Span {
  fromMs: number;
  toMs: number;
}

interface FigureProps {
  title: string;
  /** What it shows, in words. */
  summary: string;
  legend?: string[];
  children: ComponentChildren;
}

function Figure({ title, summary, legend = [], children }: FigureProps): JSX.Element {
  return (
    <section class="panel plot" aria-label={title}>
      <div class="heading">
        <h2>{title}</h2>
        <span>{summary}</span>
      </div>
      <svg
        viewBox={`0 0 ${BOX.width} ${BOX.height}`}
        role="img"
        aria-label={`${title}: ${summary}`}
      >
        {children}
      </svg>
      <ul class="legend">
        {legend.map((name, index) => (
          <li key={name} class={`series-${index % SERIES}`}>
            {name}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Axes for values against time, and the functions that place a point between them. */
function axesFor({ fromMs, toMs }: Span, least: number, most: number) {
  const step = Math.max(stepFor(most - least, 4), 1);
  const [low, high] = [step * Math.floor(least / step), step * Math.ceil(most / step)];
  const x = (ms: number) =>
    BOX.left + ((BOX.width - BOX.left - BOX.right) * (ms - fromMs)) / (toMs - fromMs);
  const y = (value: number) =>
    BOX.top + ((BOX.height - BOX.top - BOX.bottom) * (high - value)) / (high - low);
  const timeStep = TIME_STEPS_MS.find((each) => 5 * each >= toMs - fromMs) ?? 168 * HOUR_MS;
  const axes = (
    <g class="axes">
      {multiples(low, high, step).map((value) => [
        <line x1={x(fromMs)} x2={x(toMs)} y1={y(value)} y2={y(value)} />,
        <text x={BOX.left - 4} y={y(value) + 4} text-anchor="end">
          {value}
        </text>,
      ])}
      {multiples(fromMs, toMs, timeStep).map((ms) => (
        <text key={ms} x={x(ms)} y={BOX.height - 5} text-anchor="middle">
          {timeStep < 24 * HOUR_MS ? hoursAndMinutes(ms) : dateAndTime(ms).slice(5, 10)}
        </text>
      ))}
    </g>
  );
  return { x, y, axes };
}

/** From the first point on, so that a station which has just started has a plot to look at. */
function spanOf(points: { time: string }[], { fromMs, toMs }: Span): Span {
  const first = points.reduce((least, each) => Math.min(least, Date.parse(each.time)), toMs);
  return { fromMs: Math.max(fromMs, Math.min(first, toMs - 300_000)), toMs };
}

function extremes(values: number[], usual: [number, number]): [number, number] {
  if (values.length === 0) return usual;
  return values.reduce<[number, number]>(
    ([least, most], each) => [Math.min(least, each - 2), Math.max(most, each + 2)],
    [Infinity, -Infinity],
  );
}

export function CallsPlot({
  hours,
  span,
}: {
  hours: Statistics["hours"];
  span: Span;
}): JSX.Element {
  const whole = {
    fromMs: HOUR_MS * Math.floor(span.fromMs / HOUR_MS),
    toMs: HOUR_MS * Math.ceil(span.toMs / HOUR_MS),
  };
  const most = Math.max(4, ...hours.map((hour) => hour.calls + hour.messages));
  const { x, y, axes } = axesFor(whole, 0, most);
  const width = 0.85 * (x(HOUR_MS) - x(0));
  const total = (key: "calls" | "messages") => hours.reduce((sum, hour) => sum + hour[key], 0);
  return (
    <Figure
      title="Calls per hour"
      summary={`${total("calls") + total("messages")} in all`}
      legend={[`${total("calls")} DSC and ATIS`, `${total("messages")} other`]}
    >
      {axes}
      {hours.map(({ time, calls, messages }) =>
        [calls + messages, calls].map((count, index) => (
          <rect
            key={`${time} ${index}`}
            class={`series-${1 - index}`}
            x={x(Date.parse(time))}
            y={y(count)}
            width={width}
            height={y(0) - y(count)}
          />
        )),
      )}
    </Figure>
  );
}

export function NoisePlot({
  noise,
  span,
}: {
  noise: Statistics["noise"];
  span: Span;
}): JSX.Element {
  const all = noise.flatMap((watch) => watch.points);
  const levels = all.map((point) => point.dbfs);
  const { x, y, axes } = axesFor(spanOf(all, span), ...extremes(levels, [-100, -60]));
  return (
    <Figure
      title="Noise floor"
      summary="dBFS"
      legend={noise.map((watch) => `${watch.site} ${channelName(watch.frequency_hz)}`)}
    >
      {axes}
      {noise.map(({ points }, index) => (
        <path
          key={index}
          class={`line series-${index % SERIES}`}
          d={points
            .map(({ time, dbfs }, at) => `${at ? "L" : "M"}${x(Date.parse(time))} ${y(dbfs)}h0`)
            .join("")}
        />
      ))}
    </Figure>
  );
}

export function SignalPlot({ signals, span }: { signals: Signal[]; span: Span }): JSX.Element {
  const levels = signals.map((signal) => signal.cn0_dbhz);
  const { x, y, axes } = axesFor(spanOf(signals, span), ...extremes(levels, [30, 70]));
  const sites = [...new Set(signals.map((signal) => signal.site ?? ""))].sort();
  return (
    <Figure title="C/N0" summary="dB-Hz of each call" legend={sites}>
      {axes}
      {sites.map((site, index) => (
        <path
          key={site}
          class={`points series-${index % SERIES}`}
          d={signals
            .filter((signal) => (signal.site ?? "") === site)
            .map(({ time, cn0_dbhz: level }) => `M${x(Date.parse(time))} ${y(level)}h0`)
            .join("")}
        />
      ))}
    </Figure>
  );
}

export function ReachPlot({ reach }: { reach: Statistics["reach"] }): JSX.Element {
  const furthest = Math.max(0, ...reach.map((sector) => sector.range_nm));
  const step = stepFor(furthest || 30, 3);
  const rings = multiples(step, step * Math.ceil((furthest || 30) / step), step);
  const radius = BOX.height / 2 - 14;
  const scale = radius / (rings.at(-1) ?? 1);
  const point = (degrees: number, length: number) => {
    const angle = (degrees * Math.PI) / 180;
    return { x: length * Math.sin(angle), y: -length * Math.cos(angle) };
  };
  const wedge = ({ bearing_deg: from, range_nm: miles }: Statistics["reach"][number]) =>
    [from, from + SECTOR_DEG]
      .map((degrees) => point(degrees, miles * scale))
      .map(({ x, y }) => `L${x} ${y}`)
      .join("");
  return (
    <Figure
      title="Range by bearing"
      summary={furthest > 0 ? `up to ${furthest.toFixed(0)} NM` : "no sender placed"}
    >
      <g transform={`translate(${BOX.width / 2} ${BOX.height / 2})`}>
        {reach.map((sector) => (
          <path key={sector.bearing_deg} class="series-0" d={`M0 0${wedge(sector)}Z`} />
        ))}
        <g class="axes">
          {rings.map((miles) => [
            <circle r={miles * scale} />,
            <text x={-2} y={10 - miles * scale} text-anchor="end">
              {miles}
            </text>,
          ])}
          {["N", "E", "S", "W"].map((letter, index) => (
            <text key={letter} {...point(90 * index, radius + 8)} dy={4} text-anchor="middle">
              {letter}
            </text>
          ))}
        </g>
      </g>
    </Figure>
  );
}
