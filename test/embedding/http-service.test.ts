import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { createService } from "../../examples/http-service/server.js";

test("the service windows good rows, refuses bad ones, and counts late ones", async () => {
  const server = createService().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const call = async (path, body?) => {
    const url = `http://127.0.0.1:${server.address().port}${path}`;
    const response = await fetch(url, body && { method: "POST", body });
    return [response.status, await response.json()];
  };
  const post = (at, status) => call("/requests", JSON.stringify({ route: "/", at, status }));

  expect(await post(1000, 500)).toEqual([202, {}]);
  expect(await post(2000, "ok")).toEqual([400, { error: expect.stringContaining("field status") }]);
  expect((await call("/requests", "{"))[0]).toBe(400);
  expect((await call("/requests", " ".repeat(20_000)))[0]).toBe(413);
  expect((await call("/other"))[0]).toBe(404);
  await post(65_000, 200);
  await post(3000, 200);
  expect((await call("/minutes"))[1]).toEqual({
    minutes: [{ route: "/", start: 0, n: 1, errors: 1 }],
    lostRows: { late: 1, inNoWindow: 0, neverFired: 0 },
  });
});
