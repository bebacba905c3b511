import { placeOf } from "../geo";
import { titleOf } from "../text";
import type { Incident, Place, Status, TextMessage, TextPlace } from "../types";
import type { Watch } from "../watch";

export interface Dot extends Place {
  /** Its class in the style sheet. */
  kind: "casualty" | "doubtful" | "site" | "down" | "vessel" | "warning" | "rescue";
  label: string;
  /** Others show their labels only under the pointer. */
  named?: boolean;
  onClick?: () => void;
}

/** A circle, a line or an area that a text tells of. */
export interface Shape extends TextPlace {
  kind: Dot["kind"];
}

export interface Marks {
  dots: Dot[];
  shapes?: Shape[];
  tracks?: Place[][];
  area?: [Place, Place];
  /** The chart moves to show `places` when `key` changes, and is otherwise left to the operator. */
  focus: { key: string; places: Place[] };
}

export function siteDots({ radios }: Status): Dot[] {
  return [...new Set(radios.map((radio) => radio.site))].flatMap((site) => {
    const here = radios.filter((radio) => radio.site === site);
    const place = here.map(placeOf).find(Boolean);
    const isDown = here.some((radio) => !radio.working);
    return place
      ? [
          {
            ...place,
            kind: isDown ? "down" : "site",
            label: isDown ? `${site}: down` : site,
            named: true,
          } as const,
        ]
      : [];
  });
}

type Located = Pick<TextMessage, "message_id" | "places" | "verified">;

/** Each place has a dot at its first point, by which its text is opened. */
export function marksOfTexts<Text extends Located>(
  texts: Text[],
  onClick?: (text: Text) => void,
): { dots: Dot[]; shapes: Shape[] } {
  const placed = texts.flatMap((text) =>
    (text.places ?? []).map((place) => ({
      ...place,
      text,
      kind: text.message_id?.[1] === "D" ? ("rescue" as const) : ("warning" as const),
    })),
  );
  return {
    dots: placed.flatMap(({ points, text, kind }) =>
      points.slice(0, 1).map((point) => ({
        ...point,
        kind,
        label: `${text.message_id ?? "A text"}${text.verified === false ? " (unverified)" : ""}`,
        named: kind === "rescue",
        onClick: () => onClick?.(text),
      })),
    ),
    shapes: placed
      .filter(({ shape }) => shape !== "point")
      .map(({ shape, points, radius_nm: radius, kind }) => ({
        shape,
        points,
        radius_nm: radius,
        kind,
      })),
  };
}

/** How far off a beacon's position may be, and the line from a radar to its transponder. */
function shapesOf(incident: Incident): Shape[] {
  const place = placeOf(incident);
  const observer = placeOf(incident.radar);
  if (place && observer) return [{ shape: "line", points: [observer, place], kind: "rescue" }];
  if (!place || incident.accuracy_m === null) return [];
  return [
    { shape: "circle", points: [place], radius_nm: incident.accuracy_m / 1852, kind: "rescue" },
  ];
}

export function marksOfWatch(
  watch: Watch,
  selected: Incident | undefined,
  relayTo: (mmsi: string) => void,
  read: (message: TextMessage) => void,
): Marks {
  const whereIs = (incident?: Incident) => placeOf(incident) ?? placeOf(incident?.ais?.last);
  const sites = siteDots(watch.status);
  const casualties = watch.state.incidents.flatMap((incident): Dot[] => {
    const place = whereIs(incident);
    const doubt = !placeOf(incident) ? " (by AIS)" : incident.verified ? "" : " (unverified)";
    if (!place) return [];
    return [
      {
        ...place,
        kind: doubt ? "doubtful" : "casualty",
        label: titleOf(incident) + doubt,
        named: incident === selected,
        onClick: () => watch.select(incident),
      },
    ];
  });
  const vessels = (selected?.ais?.nearest ?? []).map(
    (vessel): Dot => ({
      latitude_deg: vessel.latitude_deg,
      longitude_deg: vessel.longitude_deg,
      kind: "vessel",
      label: vessel.name ?? vessel.mmsi,
      onClick: () => relayTo(vessel.mmsi),
    }),
  );
  const place = whereIs(selected);
  const hearing = sites.filter((dot) =>
    selected?.receptions.some((each) => each.site === dot.label),
  );
  const around = vessels.length > 0 ? vessels.slice(0, 5) : hearing;
  const places = place ? [place, ...around] : [...sites, ...casualties];
  const told = marksOfTexts(watch.texts, read);
  return {
    dots: [...told.dots, ...sites, ...vessels, ...casualties],
    shapes: [...told.shapes, ...watch.state.incidents.flatMap(shapesOf)],
    tracks: watch.state.incidents.map((incident) => incident.track),
    focus: { key: place ? `${selected?.id} ${selected?.position}` : `all ${sites.length}`, places },
  };
}
