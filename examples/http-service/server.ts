// POST /requests takes one row as JSON. GET /minutes gives the latest results.
import { createServer, type IncomingMessage, type Server } from "node:http";
import { RowError } from "wdsl/runtime";
import { createJob, type Outputs } from "./http-service.gen.js";

const LARGEST_BODY = 10_000;
const KEPT_RESULTS = 1000;

export function createService(): Server {
  const minutes: Outputs["perMinute"][] = [];
  const job = createJob({
    perMinute(row) {
      if (minutes.push(row) > KEPT_RESULTS) minutes.shift();
    },
  });

  async function answer(request: IncomingMessage): Promise<[status: number, body: object]> {
    const call = `${request.method} ${request.url}`;
    if (call === "GET /minutes") return [200, { minutes, lostRows: job.lostRows }];
    if (call !== "POST /requests") return [404, { error: "try POST /requests or GET /minutes" }];
    const body = await readBody(request);
    if (body === undefined) return [413, { error: "the body is too large" }];
    // The job checks the row, so whatever the body holds can go straight in.
    job.push("requests", JSON.parse(body));
    return [202, {}];
  }

  return createServer(async (request, response) => {
    const [status, body] = await answer(request).catch(answerFailure);
    response.writeHead(status, { "content-type": "application/json" });
    response.end(`${JSON.stringify(body)}\n`);
  }).on("close", () => job.close());
}

function answerFailure(error: unknown): [status: number, body: object] {
  if (error instanceof RowError || error instanceof SyntaxError)
    return [400, { error: error.message }];
  console.error(error);
  return [500, { error: "the request failed" }];
}

async function readBody(request: IncomingMessage): Promise<string | undefined> {
  let body = "";
  for await (const chunk of request.setEncoding("utf8")) {
    if (body.length <= LARGEST_BODY) body += chunk;
  }
  return body.length <= LARGEST_BODY ? body : undefined;
}
