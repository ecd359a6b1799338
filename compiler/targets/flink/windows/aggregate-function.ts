// All of a window's aggregates become one AggregateFunction, with one POJO for their states.
import type { Aggregate, Block, State } from "../../../../language/typed/index.js";
import { INT, nullable } from "../../../../language/types.js";
import { labelOf } from "../../../plan/accumulation.js";
import type { Accumulation } from "../../../plan/index.js";
import { hasStatement, readsVariable } from "../../../plan/window-code.js";
import { CodeWriter } from "../code/index.js";
import { braced, functionClass, lines, override } from "../java-text.js";
import { camelCase, NameScope } from "../names.js";
import { readsArrival } from "./order.js";
import { StateRecord } from "./state-record.js";
import type { WindowSite } from "./window-site.js";

const METHODS = ["createAccumulator", "add", "getResult", "merge"];

export class AggregateFunction {
  readonly className: string;
  readonly accumulator: StateRecord;
  /** For each aggregate, the static method that takes the accumulator and gives its value. */
  readonly results = new Map<Aggregate, string>();
  private readonly methodNames = new NameScope(undefined, METHODS);
  private readonly methods: string[] = [];
  private readonly rowType: string;
  private readonly merges: boolean;
  /** Numbers the rows, in a window whose accumulators never merge. */
  private readonly rowCount?: State;

  constructor(
    private readonly site: WindowSite,
    private readonly accumulation: Accumulation,
  ) {
    const { project, name } = site;
    const { aggregates, result } = accumulation;
    this.className = project.claimClass(`${name} aggregates`);
    this.rowType = site.replays
      ? project.boxedTypeOf(accumulation.row.type, `${name} pair`)
      : site.elementType;
    this.merges = site.merges && site.plan.buffersBecause === undefined;
    const names = new Map<State, string>();
    for (const aggregate of aggregates) {
      const label = labelOf(aggregate, result);
      for (const state of aggregate.states) {
        names.set(state, aggregate.states.length === 1 ? label : `${label} ${state.name}`);
      }
    }
    if (!this.merges && aggregates.some(readsArrival)) {
      const initial = { kind: "literal", value: 0, type: INT, span: result.span } as const;
      this.rowCount = { name: "arrivals", type: INT, initial };
      names.set(this.rowCount, "arrivals");
    }
    const nameOf = (state: State): string => names.get(state) as string;
    this.accumulator = new StateRecord(project, [...names.keys()], `${name} accumulator`, nameOf);
    project.addClass(this.className, this.declaration());
  }

  private declaration(): string {
    const { project, window } = this.site;
    const { aggregates, result } = this.accumulation;
    const type = this.accumulator.className;
    const arrivals = this.merges && aggregates.some(readsArrival) && project.support("Arrivals");
    const arrival = this.rowCount
      ? `accumulator.${this.accumulator.field(this.rowCount)}++`
      : arrivals && "arrivals.next()";
    const add = this.inTurn(
      "add",
      [`${this.rowType} row`, ...(arrival ? ["long arrival"] : [])],
      (aggregate) => aggregate.add,
      (aggregate, writer) => this.guardedAdd(aggregate, writer),
    );
    const mergeOf = (aggregate: Aggregate): Block => aggregate.merge ?? [];
    const merge = this.merges
      ? this.inTurn("merge", [`${type} other`], mergeOf, (each, writer) =>
          writer.block(mergeOf(each)),
        )
      : 'throw new UnsupportedOperationException("These accumulators are never merged");';
    for (const aggregate of aggregates) this.addResult(aggregate);
    const contract = project.use("org.apache.flink.api.common.functions.AggregateFunction");
    return functionClass(
      `// ${project.quote(window.incremental?.span ?? result.span)}`,
      `${this.className} implements ${contract}<${this.rowType}, ${type}, ${type}>`,
      arrivals && `private final ${arrivals} arrivals = new ${arrivals}();`,
      override(`public ${type} createAccumulator()`, this.accumulator.creation()),
      override(
        `public ${type} add(${this.rowType} row, ${type} accumulator)`,
        arrival && `long arrival = ${arrival};`,
        add,
      ),
      override(`public ${type} merge(${type} accumulator, ${type} other)`, merge),
      override(`public ${type} getResult(${type} accumulator)`, "return accumulator;"),
      ...this.methods,
    );
  }

  /** Runs a hook of each aggregate. One that returns early needs a method of its own. */
  private inTurn(
    hook: string,
    parameters: readonly string[],
    codeOf: (aggregate: Aggregate) => Block,
    write: (aggregate: Aggregate, writer: CodeWriter) => string,
  ): string {
    const shared = this.writer();
    const all = [`${this.accumulator.className} accumulator`, ...parameters];
    const steps = this.accumulation.aggregates.map((aggregate) => {
      const comment = `// ${this.site.project.excerpt(aggregate.span)}`;
      if (!hasStatement(codeOf(aggregate), "return")) {
        return lines(comment, write(aggregate, shared));
      }
      const name = this.methodNames.claim(camelCase(`${hook} ${this.labelOf(aggregate)}`));
      const writer = this.writer();
      const body = writer.body(write(aggregate, writer));
      this.methods.push(braced(`private static void ${name}(${all.join(", ")})`, body));
      return lines(comment, `${name}(${all.map((each) => each.split(" ").at(-1)).join(", ")});`);
    });
    return shared.body(lines(...steps, "return accumulator;"));
  }

  private guardedAdd({ where, inputs, add }: Aggregate, writer: CodeWriter): string {
    const condition = where && writer.expression(where);
    const present: string[] = [];
    const declarations = inputs.map(({ parameter, value }) => {
      const text = writer.expression(value);
      const skipsNull = value.type.kind === "nullable" && parameter.type.kind !== "nullable";
      const isField = /^row(\.\w+)*$/.test(text);
      if (!skipsNull && value.kind === "literal" && !readsVariable(add, parameter))
        return undefined;
      const name = isField ? text : writer.claim(parameter.name);
      writer.bind(parameter, name);
      if (skipsNull) present.push(`${name} != null`);
      const type = skipsNull ? nullable(parameter.type) : parameter.type;
      return !isField && `${this.site.project.typeOf(type)} ${name} = ${text};`;
    });
    const steps = writer.block(add);
    const body = lines(
      ...declarations,
      present.length > 0 ? braced(`if (${present.join(" && ")})`, steps) : steps,
    );
    return condition === undefined ? body : braced(`if (${condition})`, body);
  }

  private addResult(aggregate: Aggregate): void {
    const name = this.methodNames.claim(this.labelOf(aggregate));
    const writer = this.writer();
    const type = this.site.project.typeOf(aggregate.variable.type, name);
    const head = `static ${type} ${name}(${this.accumulator.className} accumulator)`;
    this.methods.push(braced(head, writer.body(writer.block(aggregate.result))));
    this.results.set(aggregate, `${this.className}.${name}`);
  }

  private labelOf(aggregate: Aggregate): string {
    return labelOf(aggregate, this.accumulation.result);
  }

  private writer(): CodeWriter {
    const { accumulator, accumulation } = this;
    const writer = new CodeWriter(this.site.project, {
      reserved: ["row", "accumulator", "other", "arrival", "arrivals"],
      context: () => "arrival",
      countsRows: (state) =>
        accumulation.aggregates.some(({ builtIn, states }) => builtIn && states.includes(state)),
      readState: (state, of) =>
        `${of === "self" ? "accumulator" : "other"}.${accumulator.field(state)}`,
      writeState: (state, value) => `accumulator.${accumulator.field(state)} = ${value};`,
    });
    writer.bind(accumulation.row, this.site.replays ? "row" : `row${this.site.rowPath}`);
    return writer;
  }
}
