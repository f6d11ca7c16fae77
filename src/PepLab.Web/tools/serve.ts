// Serves the published page on the loopback address, at the port that PORT names or else at 8080.
import { join } from "node:path";
import { published, serve } from "./site.ts";

try {
  const { address } = await serve(join(published, "wwwroot"), Number(process.env["PORT"] ?? 8080));
  console.log(`PepLab is at ${address} until you press Ctrl-C.`);
} catch (error) {
  console.error(`The page cannot be served. ${(error as Error).message}. PORT chooses another port.`);
  process.exitCode = 2;
}
