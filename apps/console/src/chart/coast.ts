// Natural Earth's land, drawn a tile at a time. As Leaflet polygons, its 400,000 points would hold
// the page up at every zoom.

import L from "leaflet";
import { feature } from "topojson-client";
import land from "world-atlas/land-10m.json";
import { colour } from "../palette";

/** In Web Mercator, where the world is 1 wide. `points` holds x and y by turns. */
interface Ring {
  points: Float64Array;
  bounds: L.Bounds;
}

const TILE = 256;

function ringOf(positions: GeoJSON.Position[]): Ring {
  const corners: L.Point[] = [];
  let [turns, last] = [0, positions[0]?.[0] ?? 0];
  for (const [longitude = 0, latitude = 0] of positions) {
    // A ring that crosses 180° carries on beyond it.
    turns += Math.round((last - longitude) / 360);
    last = longitude;
    corners.push(
      L.CRS.EPSG3857.latLngToPoint(L.latLng(latitude, longitude + 360 * turns), 0).divideBy(TILE),
    );
  }
  // Antarctica goes right round, and closes by way of the pole.
  if (turns !== 0) corners.push(L.point(corners.at(-1)?.x ?? 0, 1), L.point(corners[0]?.x ?? 0, 1));
  const points = new Float64Array(2 * corners.length);
  corners.forEach(({ x, y }, index) => points.set([x, y], 2 * index));
  return { points, bounds: L.bounds(corners) };
}

async function loadRings(): Promise<Ring[]> {
  const topology = await (await fetch(land)).json();
  const { features } = feature(
    topology,
    topology.objects.land,
  ) as unknown as GeoJSON.FeatureCollection<GeoJSON.MultiPolygon>;
  return features.flatMap((each) => each.geometry.coordinates.flat()).map(ringOf);
}

/** Points outside the tile are drawn along its margin, where most fall on one another. */
function trace(
  pen: CanvasRenderingContext2D,
  { points }: Ring,
  scale: number,
  corner: L.Point,
): void {
  const [least, most] = [-4 * TILE, 5 * TILE];
  let [lastX, lastY] = [Infinity, Infinity];
  for (let at = 0; at < points.length; at += 2) {
    const x = Math.min(Math.max((points[at] ?? 0) * scale - corner.x, least), most);
    const y = Math.min(Math.max((points[at + 1] ?? 0) * scale - corner.y, least), most);
    if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1) continue;
    if (at === 0) pen.moveTo(x, y);
    else pen.lineTo(x, y);
    [lastX, lastY] = [x, y];
  }
  pen.closePath();
}

let loading: Promise<Ring[]> | undefined;

export class Coast extends L.GridLayer {
  private rings: Ring[] = [];

  constructor() {
    super({ attribution: "Natural Earth. Not for navigation" });
    (loading ??= loadRings()).then(
      (rings) => {
        this.rings = rings;
        this.redraw();
      },
      () => (loading = undefined),
    );
  }

  protected override createTile({ x, y, z }: L.Coords): HTMLElement {
    const canvas = document.createElement("canvas");
    canvas.width = canvas.height = TILE * devicePixelRatio;
    const pen = canvas.getContext("2d");
    if (!pen) return canvas;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const tiles = 2 ** z;
    for (const column of [x - tiles, x, x + tiles]) {
      const view = L.bounds([column / tiles, y / tiles], [(column + 1) / tiles, (y + 1) / tiles]);
      for (const ring of this.rings)
        if (ring.bounds.intersects(view))
          trace(pen, ring, tiles * TILE, L.point(column * TILE, y * TILE));
    }
    pen.fillStyle = colour("land");
    pen.strokeStyle = colour("coast");
    pen.fill("evenodd");
    pen.stroke();
    return canvas;
  }
}
