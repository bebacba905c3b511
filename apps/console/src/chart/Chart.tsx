import L from "leaflet";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Place } from "../types";
import { useWatch } from "../watch";
import { Coast } from "./coast";
import type { Marks, Shape } from "./marks";

const pointOf = (place: Place): L.LatLngTuple => [place.latitude_deg, place.longitude_deg];

/** Leaflet takes a string for HTML. */
function asText(text: string): HTMLElement {
  const element = document.createElement("span");
  element.textContent = text;
  return element;
}

function outline({ shape, points, radius_nm: radius = 0, kind }: Shape): L.Path {
  const options = { className: `mark outline ${kind}`, interactive: false };
  const corners = points.map(pointOf);
  // Across the date line, a side must take the short way round.
  const [[north, east] = [0, 0]] = corners;
  for (const corner of corners) corner[1] += 360 * Math.round((east - corner[1]) / 360);
  if (shape === "circle") return L.circle([north, east], { ...options, radius: 1852 * radius });
  return shape === "area"
    ? L.polygon(corners, options)
    : L.polyline(corners, { ...options, className: `${options.className} open` });
}

function draw(layer: L.LayerGroup, marks: () => Marks): void {
  const { dots, tracks = [], shapes = [], area } = marks();
  layer.clearLayers();
  for (const shape of shapes) outline(shape).addTo(layer);
  if (area)
    L.rectangle(area.map(pointOf), { className: "mark area", interactive: false }).addTo(layer);
  for (const track of tracks)
    L.polyline(track.map(pointOf), { className: "mark track", interactive: false }).addTo(layer);
  dots.forEach((dot, index) => {
    const isCasualty = dot.kind === "casualty" || dot.kind === "doubtful";
    L.circleMarker(pointOf(dot), { radius: isCasualty ? 8 : 5, className: `mark ${dot.kind}` })
      .bindTooltip(asText(dot.label), {
        permanent: dot.named,
        direction: "right",
        offset: [isCasualty ? 8 : 3, 0],
        opacity: 1,
        className: `label ${dot.kind}`,
      })
      .on("click", () => marks().dots[index]?.onClick?.())
      .addTo(layer);
  });
}

function focus(map: L.Map | undefined, { focus: { places } }: Marks): void {
  if (places.length > 0)
    map?.fitBounds(places.map(pointOf), { padding: [70, 50], maxZoom: 8, animate: false });
}

interface Props {
  label: string;
  marks: Marks;
  onPick?: (place: Place) => void;
}

export function Chart(props: Props): JSX.Element {
  const { tiles, tiles_credit: credit } = useWatch().session;
  const element = useRef<HTMLElement>(null);
  const parts = useRef<{ map: L.Map; layer: L.LayerGroup }>();
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    if (!element.current) return;
    const map = L.map(element.current, {
      minZoom: 2,
      maxZoom: tiles ? 16 : 11,
      zoomAnimation: false,
      fadeAnimation: false,
      worldCopyJump: true,
    });
    map.setView([45, 10], 3).attributionControl.setPrefix(false);
    const coast = new Coast().addTo(map);
    if (tiles)
      L.tileLayer(tiles, { attribution: asText(credit).outerHTML, className: "tiles" }).addTo(map);
    map.on("click", ({ latlng }) =>
      latest.current.onPick?.({ latitude_deg: latlng.lat, longitude_deg: latlng.wrap().lng }),
    );
    parts.current = { map, layer: L.layerGroup().addTo(map) };

    const repaint = () => coast.redraw();
    const resizing = new ResizeObserver(() => focus(map.invalidateSize(), latest.current.marks));
    resizing.observe(element.current);
    addEventListener("palette", repaint);
    return () => {
      removeEventListener("palette", repaint);
      resizing.disconnect();
      map.remove();
    };
  }, []);

  const { marks } = props;
  useEffect(() => {
    if (parts.current) draw(parts.current.layer, () => latest.current.marks);
  }, [JSON.stringify([marks.dots, marks.tracks, marks.shapes, marks.area])]);
  useEffect(() => focus(parts.current?.map, marks), [marks.focus.key]);

  return (
    <div class={props.onPick ? "chart picking" : "chart"}>
      <section ref={element} aria-label={props.label} />
    </div>
  );
}
