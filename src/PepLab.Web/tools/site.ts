import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join, resolve } from "node:path";
import sirv from "sirv";

const loopback = "127.0.0.1";

export const repository = resolve(import.meta.dirname, "../../..");

/** What dotnet publish was given as its output. The page is in its folder wwwroot. */
export const published = resolve(process.env["PEPLAB_SITE"] ?? join(repository, "site"));

export interface Server {
  address: string;
  close(): void;
}

/** Serves a folder to this machine alone. Port 0 takes any that is free. */
export async function serve(folder: string, port = 0): Promise<Server> {
  if (!existsSync(folder)) {
    throw new Error(`${folder} is missing. Build it with: dotnet publish src/PepLab.Web -c Release -o site`);
  }
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) => files(request, response)).listen(port, loopback);
  await once(server, "listening");
  return {
    address: `http://${loopback}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/** How to start the Chromium that CHROMIUM names, or else the one on the PATH. */
export function chromiumOptions(): { executablePath: string; args: string[] } {
  const folders = (process.env["PATH"] ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env["CHROMIUM"] ?? candidates.find((file) => existsSync(file));
  if (executablePath === undefined) {
    throw new Error("Chromium was not found. Install it, or set CHROMIUM to its path.");
  }
  // No name is looked up, so the browser can reach nothing but the loopback address.
  const offline = `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${loopback}`;
  return { executablePath, args: ["--disable-gpu", "--disable-quic", "--no-proxy-server", offline] };
}
