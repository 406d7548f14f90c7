/** The first wording is V8's and SpiderMonkey's, the second JavaScriptCore's. */
const MISSING_VARIABLE = /^(\S+) is not defined$|^Can't find variable: (\S+)/;

/** Compilers start their helpers with an underscore, and coverage tools their counters with `cov_`. */
const GENERATED_PREFIXES = ['__', '_async', '_objectSpread', '_regenerator', 'cov_'];

/** Gives the likely reason, when an error is about a variable that inline code cannot see. */
export function explainLostScope(error: unknown): unknown {
  if (!(error instanceof ReferenceError)) return error;
  const match = MISSING_VARIABLE.exec(error.message);
  const name = match?.[1] ?? match?.[2];
  if (!name) return error;
  const fix = GENERATED_PREFIXES.some((prefix) => name.startsWith(prefix))
    ? 'if a compiler added this name, compile for ES2022 or later, or spawn a module by its URL'
    : 'pass the value as an argument, set() it, or list it in `imports`';
  return new ReferenceError(
    `${error.message}. Functions lose their scope when they are sent to a thread: ${fix}.`,
    { cause: error },
  );
}
