// SPDX-License-Identifier: GPL-3.0-or-later
import { useEffect, useState } from "preact/hooks";
import { get, reasonOf } from "../api";
import type { Place } from "../types";

export const POSITION_HINT = "As 59 26.5N 024 12E, or 225° 5 NM from a site or a place";

interface Reading {
  place?: Place & { full_position: string };
  fault?: string;
}

/** How the station takes what has been typed. */
export function useReading(text: string): Reading {
  const [reading, setReading] = useState<Reading>({});
  useEffect(() => {
    let ended = false;
    const read = () =>
      get<Reading["place"]>("position", { text }).then(
        (place) => ended || setReading({ place }),
        (error) => ended || setReading({ fault: reasonOf(error) }),
      );
    setReading({});
    const timer = text.trim() ? setTimeout(read, 250) : undefined;
    return () => {
      ended = true;
      clearTimeout(timer);
    };
  }, [text]);
  return reading;
}
