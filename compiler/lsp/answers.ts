// The editor features, in the protocol's terms.
import * as lsp from "vscode-languageserver";
import * as editor from "../../language/editor/index.js";
import type { Diagnostic } from "../../language/index.js";
import type { View } from "./view.js";

const { CompletionItemKind: Item, SymbolKind } = lsp;

const ITEM_KINDS: Record<editor.Suggestion["kind"], lsp.CompletionItemKind> = {
  keyword: Item.Keyword,
  field: Item.Field,
  variable: Item.Variable,
  constant: Item.Constant,
  function: Item.Function,
  method: Item.Method,
  argument: Item.Property,
  stream: Item.Module,
  type: Item.Class,
  unit: Item.Unit,
  word: Item.Value,
};

const SYMBOL_KINDS: Record<editor.OutlineItem["kind"], lsp.SymbolKind> = {
  source: SymbolKind.Struct,
  stream: SymbolKind.Variable,
  output: SymbolKind.Variable,
  const: SymbolKind.Constant,
  fn: SymbolKind.Function,
  import: SymbolKind.Function,
  aggregate: SymbolKind.Class,
  assigner: SymbolKind.Class,
  trigger: SymbolKind.Class,
  evictor: SymbolKind.Class,
  test: SymbolKind.Event,
  field: SymbolKind.Field,
  stage: SymbolKind.Operator,
  state: SymbolKind.Property,
  hook: SymbolKind.Method,
};

function markdown(value: string | undefined): lsp.MarkupContent | undefined {
  return value ? { kind: "markdown", value } : undefined;
}

export function diagnostic(view: View, found: Diagnostic): lsp.Diagnostic {
  const { span, severity, code, message, hint, related } = found;
  return {
    range: view.range(span),
    severity: lsp.DiagnosticSeverity[severity === "error" ? "Error" : "Warning"],
    source: "wdsl",
    code,
    message: hint ? `${message}\n${hint}` : message,
    relatedInformation: related?.map(({ span, message }) => ({
      location: { uri: view.uri, range: view.range(span) },
      message,
    })),
  };
}

export function quickFixes(view: View, { range, context }: lsp.CodeActionParams): lsp.CodeAction[] {
  if (context.only && !context.only.includes(lsp.CodeActionKind.QuickFix)) return [];
  return view.job.diagnostics.flatMap((found) => {
    const { start, end } = view.range(found.span);
    if (!found.fix || start.line > range.end.line || end.line < range.start.line) return [];
    return {
      title: found.fix.label,
      kind: lsp.CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [diagnostic(view, found)],
      edit: { changes: { [view.uri]: found.fix.edits.map((edit) => view.edit(edit)) } },
    };
  });
}

export function completion(
  view: View,
  { position, context }: lsp.CompletionParams,
): lsp.CompletionList {
  const offset = view.offset(position);
  const { span, suggestions } = editor.complete(view.job, offset);
  const typed = view.job.text.slice(0, offset);
  const touchesArrow = typed.endsWith("->");
  // A list that opens by itself after any `>` or space would be in the way.
  const isUnwanted =
    [">", " "].includes(context?.triggerCharacter ?? "") &&
    !/(->|→) ?$|(->|→) (window|trigger|evictor) $/.test(typed.slice(-12));
  const inBackticks = view.job.text[span.start] === "`" && span.end > span.start;
  const items = (isUnwanted ? [] : suggestions).map(
    ({ label, kind, text = label, detail, doc }, index) => ({
      label,
      kind: ITEM_KINDS[kind],
      detail,
      documentation: markdown(doc),
      sortText: String(index).padStart(4, "0"),
      filterText: inBackticks && !label.startsWith("`") ? `\`${label}\`` : label,
      textEdit: view.edit({
        span,
        text: touchesArrow && span.start === offset ? ` ${text}` : text,
      }),
    }),
  );
  // The units on offer change with each digit.
  return { isIncomplete: suggestions.at(0)?.kind === "unit", items };
}

export function hover(view: View, { position }: lsp.HoverParams): lsp.Hover | undefined {
  const found = editor.hover(view.job, view.offset(position));
  if (!found) return undefined;
  const value = [`\`\`\`wdsl\n${found.code}\n\`\`\``, ...found.notes].join("\n\n");
  return { range: view.range(found.span), contents: { kind: "markdown", value } };
}

export function signatureHelp(
  view: View,
  { position }: lsp.SignatureHelpParams,
): lsp.SignatureHelp | undefined {
  const help = editor.signatureHelp(view.job, view.offset(position));
  if (!help) return undefined;
  const signatures = help.forms.map(({ callable, parameter }) => {
    const label = editor.describeCallable(callable);
    let end = label.indexOf("(");
    const parameters = callable.parameters.map((parameter): lsp.ParameterInformation => {
      const text = editor.describeParameter(parameter);
      end = label.indexOf(text, end) + text.length;
      return { label: [end - text.length, end], documentation: markdown(parameter.doc) };
    });
    const activeParameter = parameter < 0 ? parameters.length : parameter;
    return { label, documentation: markdown(callable.doc), parameters, activeParameter };
  });
  return {
    signatures,
    activeSignature: help.active,
    activeParameter: signatures[help.active].activeParameter,
  };
}

export function definition(
  view: View,
  { position }: lsp.DefinitionParams,
): lsp.Location | undefined {
  const span = editor.definitionAt(view.job, view.offset(position));
  return span && { uri: view.uri, range: view.range(span) };
}

export function references(
  view: View,
  { position, context }: lsp.TextDocumentPositionParams & Partial<lsp.ReferenceParams>,
): lsp.Location[] {
  return editor
    .referencesAt(view.job, view.offset(position), context?.includeDeclaration)
    .map((span) => ({ uri: view.uri, range: view.range(span) }));
}

export function accepted<Answer extends object>(answer: Answer | editor.Refusal): Answer {
  if ("refusal" in answer)
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, answer.refusal);
  return answer;
}

export function renameTarget(view: View, { position }: lsp.PrepareRenameParams): lsp.Range {
  return view.range(accepted(editor.renameTarget(view.job, view.offset(position))).span);
}

export function outline(view: View): lsp.DocumentSymbol[] {
  const symbolOf = (item: editor.OutlineItem): lsp.DocumentSymbol => ({
    name: item.name,
    detail: item.detail,
    kind: SYMBOL_KINDS[item.kind],
    range: view.range(item.span),
    selectionRange: view.range(item.nameSpan),
    children: item.children.map(symbolOf),
  });
  return editor.outline(view.job).map(symbolOf);
}

export function formatting(view: View): lsp.TextEdit[] {
  const formatted = editor.format(view.job);
  return formatted.map((edit) => view.edit(edit));
}
