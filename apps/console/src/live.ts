import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError, get } from "./api";
import { playVoice } from "./sounds";
import type { State, Status } from "./types";

// The station speaks twice a second. A cable that is pulled closes nothing, so silence is the sign.
const LOST_AFTER_MS = 3000;
const RETRY_AFTER_MS = 700;

type Message =
  | ({ type: "state" } & State)
  | ({ type: "status" } & Status)
  | { type: "audio"; site: string; pcm: string };

export interface Live {
  state?: State;
  status?: Status;
  /** When the station was last heard from, if the link is down. */
  lostSince?: number;
  /** The station's clock less this computer's. */
  skewMs: number;
}

/** Follows the station, and reconnects for as long as it must. */
export function useLive(listeningTo: string[], onLoggedOut: () => void): Live {
  const [live, setLive] = useState<Live>({ skewMs: 0 });
  const socket = useRef<WebSocket>();
  const wanted = useRef(listeningTo);
  wanted.current = listeningTo;

  const askForAudio = () => {
    if (socket.current?.readyState === WebSocket.OPEN)
      socket.current.send(JSON.stringify({ listen: wanted.current }));
  };
  useEffect(askForAudio, [listeningTo]);

  useEffect(() => {
    let timer: number;
    let heard = Date.now();

    const hangUp = () => {
      clearTimeout(timer);
      if (!socket.current) return;
      socket.current.onmessage = socket.current.onclose = null;
      socket.current.close();
    };
    const lose = () => {
      hangUp();
      setLive((old) => ({ ...old, lostSince: heard }));
      timer = setTimeout(connect, RETRY_AFTER_MS);
      get("session").catch(
        (error) => error instanceof ApiError && error.status === 401 && onLoggedOut(),
      );
    };
    const take = (message: Message) => {
      clearTimeout(timer);
      timer = setTimeout(lose, LOST_AFTER_MS);
      heard = Date.now();
      if (message.type === "audio") playVoice(message.site, message.pcm);
      if (message.type === "state")
        setLive((old) => ({ ...old, state: message, lostSince: undefined }));
      if (message.type === "status")
        setLive((old) => ({ ...old, status: message, skewMs: Date.parse(message.time) - heard }));
    };
    const connect = () => {
      socket.current = new WebSocket(`${location.origin.replace("http", "ws")}/api/v1/live`);
      socket.current.onopen = askForAudio;
      socket.current.onmessage = (event: MessageEvent<string>) => take(JSON.parse(event.data));
      socket.current.onclose = lose;
      timer = setTimeout(lose, LOST_AFTER_MS);
    };
    connect();
    return hangUp;
  }, []);
  return live;
}
