// SPDX-License-Identifier: GPL-3.0-or-later
// What is drawn over the chart to measure by: the graticule, the scale, the position under the
// pointer, and the ruler.

import type L from "leaflet";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { rangeAndBearing, typedPosition } from "../geo";
import { bearing } from "../text";
import type { Place } from "../types";

const GRID_MINUTES = [0.25, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600];
const LEAST_GRID_PX = 110;
const SCALE_NM = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];
const LONGEST_SCALE_PX = 130;

export const placeAt = (point: L.LatLng): Place => ({
  latitude_deg: point.lat,
  longitude_deg: point.wrap().lng,
});

function gridLabel(minutes: number, hemispheres: string): string {
  const size = Math.abs(minutes);
  const side = size % 10_800 === 0 ? "" : hemispheres.charAt(minutes < 0 ? 1 : 0);
  const rest = size % 60;
  return `${Math.floor(size / 60)}°${rest ? `${rest < 10 ? "0" : ""}${rest}′` : ""}${side}`;
}

/** In minutes of arc, round numbers from `fromDeg` to `toDeg` that stand well apart. */
function gridLines(fromDeg: number, toDeg: number, pixels: number): number[] {
  const least = (60 * (toDeg - fromDeg) * LEAST_GRID_PX) / pixels;
  const step = GRID_MINUTES.find((each) => each >= least) ?? 5400;
  const first = Math.ceil((60 * fromDeg) / step);
  const count = Math.floor((60 * toDeg) / step) - first + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

function Graticule({ map }: { map: L.Map }): JSX.Element {
  const [bounds, size, centre] = [map.getBounds(), map.getSize(), map.getCenter()];
  const wrapped = (minutes: number) => minutes - 21_600 * Math.round(minutes / 21_600);
  return (
    <g class="graticule">
      {gridLines(bounds.getWest(), bounds.getEast(), size.x).map((minutes) => {
        const { x } = map.latLngToContainerPoint([centre.lat, minutes / 60]);
        return [
          <line x1={x} x2={x} y2={size.y} />,
          <text x={x + 3} y={12}>
            {gridLabel(wrapped(minutes), "EW")}
          </text>,
        ];
      })}
      {gridLines(bounds.getSouth(), bounds.getNorth(), size.y).map((minutes) => {
        const { y } = map.latLngToContainerPoint([minutes / 60, centre.lng]);
        return [
          <line y1={y} y2={y} x2={size.x} />,
          <text x={size.x - 3} y={y - 3} text-anchor="end">
            {gridLabel(minutes, "NS")}
          </text>,
        ];
      })}
    </g>
  );
}

/** It is true at the latitude of the chart's centre. */
function Scale({ map }: { map: L.Map }): JSX.Element {
  const [bounds, size] = [map.getBounds(), map.getSize()];
  const across = 60 * (bounds.getEast() - bounds.getWest());
  const pxPerNm = size.x / (across * Math.cos((map.getCenter().lat * Math.PI) / 180));
  const miles = SCALE_NM.filter((each) => each * pxPerNm <= LONGEST_SCALE_PX).at(-1) ?? 0.01;
  return (
    <g class="scale" transform={`translate(10 ${size.y - 32})`}>
      <path d={`M0-5V0H${miles * pxPerNm}V-5`} />
      <text x={4} y={-5}>
        {miles} NM
      </text>
    </g>
  );
}

interface Props {
  map: L.Map;
  isMeasuring: boolean;
}

/** With the keyboard, the chart's centre stands for the pointer, and Enter for a click. */
export function Instruments({ map, isMeasuring }: Props): JSX.Element | null {
  const [, setMoves] = useState(0);
  const [pointer, setPointer] = useState<L.LatLng>();
  const [ends, setEnds] = useState<L.LatLng[]>([]);
  useEffect(() => {
    const addEnd = (end: L.LatLng) =>
      isMeasuring && setEnds((old) => (old.length === 1 ? [...old, end] : [end]));
    const handlers: L.LeafletEventHandlerFnMap = {
      move: () => setMoves((count) => count + 1),
      mousemove: ({ latlng }) => setPointer(latlng),
      mouseout: () => setPointer(undefined),
      click: ({ latlng }) => addEnd(latlng),
      keydown: ({ originalEvent: { key, target } }) => {
        setPointer(undefined);
        if (key === "Enter" && target === map.getContainer()) addEnd(map.getCenter());
      },
    };
    setEnds([]);
    map.on(handlers);
    return () => map.off(handlers);
  }, [map, isMeasuring]);
  if (map.getSize().x === 0 || map.getSize().y === 0) return null;

  const here = pointer ?? map.getCenter();
  const [from, to = here] = ends;
  const course = from && rangeAndBearing(placeAt(from), placeAt(to));
  const [start, end, centre] = [from ?? here, to, map.getCenter()].map((each) =>
    map.latLngToContainerPoint(each),
  );
  return (
    <>
      <svg class="instruments" aria-hidden="true">
        <Graticule map={map} />
        <Scale map={map} />
        <path class="centre" d={`M${centre?.x} ${centre?.y}m-8 0h16m-8-8v16`} />
        {from && (
          <g class="ruler">
            <line x1={start?.x} y1={start?.y} x2={end?.x} y2={end?.y} />
            <circle cx={start?.x} cy={start?.y} r={3} />
            <circle cx={end?.x} cy={end?.y} r={3} />
          </g>
        )}
      </svg>
      <p class="readout">
        {!pointer && "Centre "}
        {typedPosition(placeAt(here), 2)}
        {isMeasuring && (
          <b>
            {course
              ? `${bearing(course.bearingDeg)}, ${course.rangeNm.toFixed(1)} NM`
              : "Click two points"}
          </b>
        )}
      </p>
    </>
  );
}
