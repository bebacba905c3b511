// SPDX-License-Identifier: GPL-3.0-or-later
import { useEffect, useState } from "preact/hooks";

export type Page = { name: "watch" | "listen" } | { name: "vessel"; mmsi: string };

export const LINKS = { watch: "#watch", listen: "#listen" };
export const linkToVessel = (mmsi: string): string => `#vessel/${mmsi}`;

function pageAt(hash: string): Page {
  const mmsi = /^#vessel\/(\d{9})$/.exec(hash)?.[1];
  return mmsi ? { name: "vessel", mmsi } : { name: hash === LINKS.listen ? "listen" : "watch" };
}

/** It is in the address, so that a page can be bookmarked and the browser's Back works. */
export function usePage(): Page {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return pageAt(hash);
}
