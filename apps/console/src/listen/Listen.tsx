// SPDX-License-Identifier: GPL-3.0-or-later
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useAnswer } from "../answer";
import { Choice, type Option } from "../forms";
import { channelName } from "../text";
import type { Radio } from "../types";
import { siteNames, useWatch } from "../watch";
import { useHeard } from "./heard";
import { HeardTable } from "./HeardTable";
import { CallsPlot, NoisePlot, ReachPlot, SignalPlot, type Statistics } from "./Plots";
import { Waterfall } from "./Waterfall";

const HOUR_MS = 3_600_000;
const PLOTS_EVERY_MS = 10_000;
const SPANS: Option[] = [
  ["3", "3 hours"],
  ["24", "1 day"],
  ["168", "1 week"],
  ["744", "31 days"],
];

// More waterfalls than this would push all else off the screen, so they must be asked for.
const USUAL_WATERFALLS = 2;
const ALL = "all";

const keyOf = (radio: Radio): string => `${radio.station}\n${radio.name}`;
const titleOf = (radio: Radio): string => `${radio.site}, ${channelName(radio.frequency_hz)}`;

/** The page for those who only listen. */
export function Listen(): JSX.Element {
  const { state, status, now } = useWatch();
  const [hours, setHours] = useState("24");
  const [site, setSite] = useState("");
  const [wanted, setWanted] = useState<string>();
  // The span's start moves in steps, since each step reads it all again.
  const fromMs = HOUR_MS * (Math.floor(now / HOUR_MS) - Number(hours) + 1);
  const filter = { since: new Date(fromMs).toISOString(), site };
  const [heard, readOlder] = useHeard(filter, state.last_number);
  const [statistics, meanwhile] = useAnswer<Statistics>("statistics", filter, {
    version: Math.floor(now / 1000),
    everyMs: PLOTS_EVERY_MS * Math.ceil(Number(hours) / 24),
  });
  const plots = useMemo(() => {
    const span = { fromMs, toMs: now };
    return (
      statistics && (
        <div class="plots">
          <CallsPlot hours={statistics.hours} span={span} />
          <NoisePlot noise={statistics.noise} span={span} />
          <SignalPlot signals={statistics.signals} span={span} />
          <ReachPlot reach={statistics.reach} />
        </div>
      )
    );
  }, [statistics]);

  const watches = status.radios.filter((radio) => !site || radio.site === site);
  const radios = watches.filter(
    (radio) => watches.find((each) => keyOf(each) === keyOf(radio)) === radio,
  );
  const choices: [string, string][] = [
    [ALL, "All radios"],
    ...radios.map((radio): [string, string] => [keyOf(radio), titleOf(radio)]),
  ];
  const usual = choices[radios.length > USUAL_WATERFALLS ? 1 : 0];
  const [chosen = ALL] = choices.find(([key]) => key === wanted) ?? usual ?? [];
  const sites = siteNames(status);
  return (
    <main class="listen">
      <div class="filters">
        <Choice
          label="Site"
          options={[["", "All sites"], ...sites.map((each): Option => [each, each])]}
          value={site}
          onChange={setSite}
        />
        <Choice label="Waterfall" options={choices} value={chosen} onChange={setWanted} />
        <Choice label="Span" options={SPANS} value={hours} onChange={setHours} />
      </div>
      {radios
        .filter((radio) => chosen === ALL || chosen === keyOf(radio))
        .map((radio) => (
          <Waterfall
            key={keyOf(radio)}
            radio={radio}
            title={titleOf(radio)}
            heard={heard.entries}
          />
        ))}
      {meanwhile}
      {statistics?.complete === false && (
        <p class="caution">The plots cover only the latest 200,000 entries of the log.</p>
      )}
      {plots}
      <HeardTable view={heard} onOlder={readOlder} />
    </main>
  );
}
