import { createService } from "./server.js";

const port = Number(process.env.PORT ?? 8080);
createService().listen(port, "127.0.0.1", () => console.log(`http://127.0.0.1:${port}/minutes`));
