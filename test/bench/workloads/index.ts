import type { Workload } from "../workload.js";
import { tumbling } from "./tumbling/index.js";

export const workloads: readonly Workload[] = [tumbling];
