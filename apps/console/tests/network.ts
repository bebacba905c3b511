// SPDX-License-Identifier: GPL-3.0-or-later
import { spawn } from "node:child_process";
import { freePort } from "./station";

/** A NATS server that keeps its streams in `folder`. `section` has a station join it. */
export async function startNetwork(folder: string) {
  const port = await freePort();
  const options = ["-js", "-sd", folder, "-a", "127.0.0.1", "-p", String(port)];
  const server = spawn("/usr/sbin/nats-server", options, { stdio: "ignore" });
  return { section: `[network]\nurl = "nats://127.0.0.1:${port}"\n`, stop: () => server.kill() };
}
