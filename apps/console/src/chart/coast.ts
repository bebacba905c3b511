// The land, which the station cuts into tiles from the GSHHG shorelines.

import L from "leaflet";
import { get } from "../api";
import { colour } from "../palette";

/** Land is what lies within an odd number of rings. `points` holds x and y by turns. */
interface Land {
  resolution: string | null;
  rings: { points: number[]; shore_points: number }[];
}

const STEPS_A_TILE = 1024;
const RETRY_MS = 3000;
const CREDIT = "GSHHG. Not for navigation";
const MISSING = "No coastlines: install gmt-gshhg-low";

function paint(canvas: HTMLCanvasElement, { rings }: Land): void {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const [land, shore] = [new Path2D(), new Path2D()];
  for (const { points, shore_points: shorePoints } of rings)
    for (let at = 0; 2 * at < points.length; ++at) {
      const [x, y] = [points[2 * at] ?? 0, points[2 * at + 1] ?? 0];
      const step = at === 0 ? "moveTo" : "lineTo";
      land[step](x, y);
      if (at < shorePoints) shore[step](x, y);
    }
  const scale = canvas.width / STEPS_A_TILE;
  pen.setTransform(scale, 0, 0, scale, 0, 0);
  pen.fillStyle = colour("land");
  pen.strokeStyle = colour("coast");
  pen.lineWidth = 3;
  pen.lineJoin = "round";
  pen.fill(land, "evenodd");
  pen.stroke(shore);
}

export class Coast extends L.GridLayer {
  private isMissing = false;

  constructor() {
    super({ attribution: CREDIT });
  }

  protected override createTile({ x, y, z: zoom }: L.Coords): HTMLElement {
    const canvas = document.createElement("canvas");
    canvas.width = canvas.height = this.getTileSize().x * devicePixelRatio;
    canvas.className = "awaited";
    const load = () =>
      get<Land>("coast", { zoom, x, y }).then(
        (land) => {
          paint(canvas, land);
          canvas.classList.remove("awaited");
          if (land.resolution === null) this.sayMissing();
        },
        () => setTimeout(() => canvas.isConnected && load(), RETRY_MS),
      );
    void load();
    return canvas;
  }

  private sayMissing(): void {
    if (!this.isMissing) this._map?.attributionControl.addAttribution(MISSING);
    this.isMissing = true;
  }
}
