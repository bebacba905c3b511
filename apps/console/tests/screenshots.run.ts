// Pictures of the console for a person to look at, in build/screenshots/.

import { expect } from "@playwright/test";
import { MERIKOTKA, test } from "./station";

const SIZES = [
  [1920, 1080],
  [1366, 768],
  [1024, 768],
  [820, 1180],
];
const SITES = { Hanko: "59 49N 022 57E", Utö: "59 47N 021 22E", Korpo: "60 10N 021 34E" };
const NATURES = ["flooding", "grounding", "sinking", "adrift", "man_overboard"];

test("screenshots", async ({ page, station }) => {
  test.setTimeout(600_000);
  const shoot = (name: string) =>
    page
      .waitForTimeout(900)
      .then(() => page.screenshot({ path: `../../build/screenshots/${name}.png` }));
  const click = (name: string) => page.getByRole("button", { name, exact: true }).first().click();
  const everyWay = async (scene: string) => {
    for (const [palette, next] of [
      ["day", "Night"],
      ["night", "Day"],
    ]) {
      for (const [width, height] of SIZES)
        await page
          .setViewportSize({ width, height })
          .then(() => shoot(`${scene}-${palette}-${width}`));
      await click(next);
    }
    await page.setViewportSize({ width: 1366, height: 768 });
  };
  const radios = Object.entries(SITES).map(
    ([site, position]) =>
      `[[radio]]\nsite = "${site}"\nposition = "${position}"\ntransmit = true\nvoice_channels = [16]\ndevice = "driver=dscsim,inbox=${site}"`,
  );
  await (await (await station.configure(radios.join("\n"))).start()).logIn(page);
  await everyWay("none");

  const alert = [...MERIKOTKA.slice(0, -1), new Date().toISOString().slice(11, 16)];
  await station.hear(
    ["individual", "--from", "230441000", "--to", "002301000", "--category", "routine"],
    undefined,
    "Utö",
  );
  await station.hear(alert);
  await station.hear(
    alert,
    (samples) => samples.forEach((each, at) => (samples[at] = each / 5)),
    "Hanko",
  );
  await shoot("one");
  await click("Acknowledge…");
  await shoot("read-back");
  await click("Transmit");
  await expect(page.getByRole("button", { name: "Done" })).toBeVisible();
  await shoot("words");
  await click("Done");
  await click("Report a distress…");
  await shoot("particulars");
  await click("Leave");
  await click("Report");
  await shoot("report");
  await page.pdf({ path: "../../build/screenshots/report.pdf" });
  await click("Leave");

  for (let number = 1; number < 10; ++number) {
    const position = `59 ${10 + 5 * number}N 02${number % 4} ${5 * number + 5}E`;
    await station.hear([
      "distress_alert",
      "--from",
      `23000${number}000`,
      "--nature",
      NATURES[number % 5],
      "--position",
      position,
    ]);
    if (number % 3 === 1) station.dsc("ack", `23000${number}000`, "--yes");
  }
  await everyWay("ten");
  await station.kill();
  await shoot("lost");
});
